// Between blobs and the editor's text, a slice at a time, so that a large proof never blocks the page.

import { Text } from "@codemirror/state";

/** Bytes or characters that take a few milliseconds. */
export const SLICE = 1 << 19;

/** A blob that was spliced refers to the one before it. After so many, the text is written afresh. */
const MOST_SPLICES = 50;

/**
 * The blobs in which the editor's offsets are those of the bytes, with the number of splices that led to each.
 *
 * @type {WeakMap<Blob, number>}
 */
const plainBlobs = new WeakMap();

/**
 * Lines end as in the checker, where a bare CR ends one of Eunoia, but none of DIMACS or LRAT.
 *
 * @param {Blob} blob
 * @param {boolean} breaksAtCr
 */
export async function readText(blob, breaksAtCr) {
  // A CR at the end of a slice waits, since an LF may follow.
  const lineBreak = breaksAtCr ? /\r?\n|\r(?!$)/ : /\r?\n/;
  const decoder = new TextDecoder();
  let text = Text.empty;
  let unfinished = "";
  let arePlain = true;
  for (let at = 0; at < blob.size; at += SLICE) {
    const bytes = await blob.slice(at, at + SLICE).arrayBuffer();
    const characters = decoder.decode(bytes, { stream: true });
    arePlain &&= characters.length === bytes.byteLength && !characters.includes("\r");
    arePlain &&= !characters.includes("\ufffd");
    const lines = (unfinished + characters).split(lineBreak);
    unfinished = lines.pop() ?? "";
    text = text.append(Text.of([...lines, ""]));
  }
  if (arePlain) plainBlobs.set(blob, 0);
  return text.append(Text.of((unfinished + decoder.decode()).split(breaksAtCr ? "\r" : lineBreak)));
}

/**
 * Gives up, returning nothing, once the text is out of date.
 *
 * @param {Text} text
 * @param {() => boolean} isCurrent
 */
export async function writeText(text, isCurrent) {
  const parts = [];
  for (let from = 0; from < text.length;) {
    await new Promise((resume) => setTimeout(resume));
    if (!isCurrent()) return undefined;
    // Cutting at the end of a line never splits a surrogate pair.
    const to = text.lineAt(Math.min(from + SLICE, text.length)).to;
    parts.push(new Blob([text.sliceString(from, to)]));
    from = to;
  }
  const blob = new Blob(parts);
  if (blob.size === text.length) plainBlobs.set(blob, 0);
  return blob;
}

/**
 * The blob after these changes to its text, if that can be had without writing all of it.
 *
 * @param {Blob} blob
 * @param {import("@codemirror/state").ChangeSet} changes
 */
export function spliced(blob, changes) {
  const splices = plainBlobs.get(blob) ?? MOST_SPLICES;
  if (splices === MOST_SPLICES || changes.length !== blob.size) return undefined;
  /** @type {(Blob | string)[]} */
  const parts = [];
  let [kept, added] = [0, 0];
  changes.iterChanges((from, to, _from, _to, inserted) => {
    added += inserted.length;
    if (added <= SLICE) parts.push(blob.slice(kept, from), inserted.toString());
    kept = to;
  });
  if (added > SLICE) return undefined;
  const after = new Blob([...parts, blob.slice(kept)]);
  if (after.size === changes.newLength) plainBlobs.set(after, splices + 1);
  return after;
}

/**
 * The editor's offset of a place as the checker counts: from 1, and in characters.
 *
 * @param {Text} text
 * @param {number} line
 * @param {number} column
 */
export function offsetOf(text, line, column) {
  if (line > text.lines) return text.length;
  const { from, text: content } = text.line(Math.max(line, 1));
  let at = 0;
  for (let left = column - 1; left > 0 && at < content.length; left--) {
    at += (content.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  }
  return from + at;
}

/**
 * The inverse of `offsetOf`.
 *
 * @param {Text} text
 * @param {number} offset
 */
export function placeOf(text, offset) {
  const line = text.lineAt(offset);
  const before = line.text.slice(0, offset - line.from);
  return { line: line.number, column: before.replace(/[\udc00-\udfff]/g, "").length + 1 };
}
