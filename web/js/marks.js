// What the checker has to say about the text: its failures and findings, and where the selected step is.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";

import { offsetOf } from "./text.js";

/** @typedef {{ line: number, column: number, end_line: number, end_column: number }} Span */
/** @typedef {{ location: Span, message: string }} Failure */
/** @typedef {{ title: string, location: Span, replacement: string }} Fix */
/** @typedef {Failure & { code: string, severity: string, explanation: string, fix?: Fix }} Finding */
/** @typedef {import("@codemirror/state").Text} Text */
/** @typedef {import("@codemirror/view").DecorationSet} DecorationSet */

/**
 * @param {string} tag
 * @param {string} className
 * @param {string} textContent
 */
export const element = (tag, className, textContent) =>
  Object.assign(document.createElement(tag), { className, textContent });

/**
 * A message, with what it has in backticks set as code. As in `runs` of web/src/words.rs, a backtick without a
 * partner is part of some name.
 *
 * @param {string} tag
 * @param {string} className
 * @param {string} message
 */
function prose(tag, className, message) {
  const [dom, runs] = [element(tag, className, ""), message.split("`")];
  dom.append(...(runs.length % 2 ? runs : [message]).map((run, at) => (at % 2 ? element("code", "", run) : run)));
  return dom;
}

class Message extends WidgetType {
  /** @param {string} text */
  constructor(text) {
    super();
    this.text = text;
  }

  /** @param {Message} other */
  eq(other) {
    return other.text === this.text;
  }

  toDOM() {
    return prose("div", "cm-message", `✗ ${this.text}`);
  }
}

class Remark extends WidgetType {
  /**
   * @param {Finding} finding
   * @param {Text} text What its places refer to.
   */
  constructor(finding, text) {
    super();
    this.finding = finding;
    this.text = text;
  }

  /** @param {EditorView} view */
  toDOM(view) {
    const { code, severity, message, explanation, fix } = this.finding;
    const sign = severity === "error" ? "✗" : "⚠";
    const dom = prose("div", `cm-finding ${severity}`, `${sign} ${message} `);
    Object.assign(dom, { title: explanation.replaceAll("`", "") }).dataset.code = code;
    if (fix) {
      dom.appendChild(prose("button", "link", `Fix: ${fix.title}`)).addEventListener("click", () => {
        if (view.state.doc !== this.text) return;
        view.dispatch({ changes: { ...rangeOf(this.text, fix.location), insert: fix.replacement } });
        view.focus();
      });
    }
    return dom;
  }
}

/** Decorations that an effect replaces, and that move with the text until then. */
function layer() {
  /** @type {import("@codemirror/state").StateEffectType<DecorationSet>} */
  const replace = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (marks, change) =>
      change.effects.find((effect) => effect.is(replace))?.value ?? marks.map(change.changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { replace, field };
}

const failureLayer = layer();
const findingLayer = layer();
const coreLayer = layer();
const selectionLayer = layer();

export const marks = [failureLayer.field, findingLayer.field, coreLayer.field, selectionLayer.field];

/**
 * @param {Text} text
 * @param {Span} span
 */
export function rangeOf(text, span) {
  return { from: offsetOf(text, span.line, span.column), to: offsetOf(text, span.end_line, span.end_column) };
}

/**
 * @param {Text} text
 * @param {Span} span
 * @param {string} name
 */
function cover(text, span, name) {
  const { from, to } = rangeOf(text, span);
  return from < to ? [Decoration.mark({ class: name }).range(from, to)] : [];
}

/**
 * @param {Text} text
 * @param {Failure[]} failures
 */
export function markFailures(text, failures) {
  const ranges = failures.flatMap(({ location, message }) =>
    annotate(text, location, "cm-failure", new Message(message)),
  );
  return failureLayer.replace.of(Decoration.set(ranges, true));
}

/**
 * @param {Text} text
 * @param {Finding[]} findings
 */
export function markFindings(text, findings) {
  const ranges = findings.flatMap((finding) =>
    annotate(text, finding.location, `cm-${finding.severity}`, new Remark(finding, text)),
  );
  return findingLayer.replace.of(Decoration.set(ranges, true));
}

/**
 * Underlines a span, and puts a widget below its first line.
 *
 * @param {Text} text
 * @param {Span} span
 * @param {string} name
 * @param {WidgetType} widget
 */
function annotate(text, span, name, widget) {
  const below = Decoration.widget({ widget, block: true, side: 1 });
  return [...cover(text, span, name), below.range(text.lineAt(rangeOf(text, span).from).to)];
}

/**
 * @param {Text} text
 * @param {Span | undefined} span
 */
export function markSelection(text, span) {
  return selectionLayer.replace.of(Decoration.set(span ? cover(text, span, "cm-selected") : []));
}

/**
 * @param {Text} text
 * @param {Span[]} spans What a refutation uses of this problem.
 */
export function markCore(text, spans) {
  const ranges = spans.flatMap((span) => cover(text, span, "cm-core"));
  return coreLayer.replace.of(Decoration.set(ranges, true));
}
