// CodeMirror, behind the few calls that the page needs. Texts come and go as blobs.

import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { search, searchKeymap } from "@codemirror/search";
import { Compartment, EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";

import { eunoia, numbers } from "./highlight.js";
import { markCore, markFailures, markFindings, markSelection, marks, rangeOf } from "./marks.js";
import { services } from "./services.js";
import { SLICE, placeOf, readText, spliced, writeText } from "./text.js";

/** A file that has been read: its last blob, the changes since, and its text with the undo history. */
/** @typedef {{ blob: Blob, changes?: Changes, language: Language, state: EditorState }} Buffer */
/** @typedef {import("@codemirror/state").ChangeSet} Changes */
/** @typedef {import("@codemirror/state").Extension} Language */

/** While the user types, a large text is written only after such a pause. After a longer silence, it is at once. */
const PAUSE_BEFORE_LARGE_WRITE = 200;
const SILENCE = 1000;

const wrapping = new Compartment();
/** From this the styles know the width of the gutter, beside which a message stays in sight. */
const digits = EditorView.editorAttributes.compute(["doc"], ({ doc }) => ({
  style: `--digits: ${String(doc.lines).length}`,
}));

/**
 * Firefox sends a paste to where the cursor last was, even if the focus has left. Such a one is the page's.
 *
 * @param {ClipboardEvent} event
 * @param {EditorView} view
 */
function passOnUnlessFocused({ clipboardData }, view) {
  if (document.activeElement === view.contentDOM) return false;
  document.activeElement?.dispatchEvent(Object.assign(new Event("paste", { bubbles: true }), { clipboardData }));
  return true;
}

export class Editor {
  /** @type {WeakMap<Blob, Buffer>} */
  #buffers = new WeakMap();
  /** @type {Buffer | undefined} */
  #buffer;
  /** @type {Blob | undefined} */
  #wanted;
  /** @type {import("./marks.js").Failure[]} */
  #failures = [];
  /** @type {import("./marks.js").Span[]} */
  #core = [];
  /** @type {import("./marks.js").Span | undefined} */
  #selected;
  /** @type {{ findings: import("./marks.js").Finding[], blob?: Blob }} */
  #review = { findings: [] };
  /** @type {import("./services.js").Page | undefined} */
  #page;
  #eunoia = [eunoia, services(() => this.#page)];
  /** How often a text was asked for. */
  #asked = 0;
  #mustScroll = false;
  #editedAt = -Infinity;
  /** @type {import("@codemirror/state").Extension} */
  #wrapping = [];
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #decorating;
  #view;
  #onEdit;
  #onCursor;

  /**
   * @param {HTMLElement} parent
   * @param {(before: Blob, after: Blob, isNewText: boolean) => void} onEdit
   * @param {(line: number, column: number, isClick: boolean) => void} [onCursor]
   */
  constructor(parent, onEdit, onCursor) {
    this.#view = new EditorView({ parent, state: this.#stateOf("", true, "Reading…") });
    this.#onEdit = onEdit;
    this.#onCursor = onCursor;
  }

  /**
   * @param {Blob} blob
   * @param {boolean} readOnly
   * @param {string} hint What to say while the text is empty.
   */
  show(blob, readOnly, hint) {
    return this.#show(blob, readOnly, hint, this.#eunoia);
  }

  /**
   * Like `show`, for DIMACS and LRAT.
   *
   * @param {Blob} blob
   * @param {boolean} readOnly
   * @param {string} hint
   */
  showNumbers(blob, readOnly, hint) {
    return this.#show(blob, readOnly, hint, numbers);
  }

  /**
   * Whether it shows this text, or is reading it.
   *
   * @param {Blob} blob
   */
  holds(blob) {
    return blob === this.#wanted;
  }

  /** @param {string} hint Why there is no text. */
  showNothing(hint) {
    this.#buffer = this.#wanted = undefined;
    this.#view.setState(this.#stateOf("", true, hint));
  }

  /**
   * @param {Blob} blob
   * @param {boolean} readOnly
   * @param {string} hint
   * @param {Language} language
   */
  async #show(blob, readOnly, hint, language) {
    if (blob === this.#wanted) return;
    this.#wanted = blob;
    const asked = ++this.#asked;
    let buffer = this.#buffers.get(blob);
    if (buffer?.language !== language) {
      this.#buffer = undefined;
      this.#view.setState(this.#stateOf("", true, "Reading…"));
      const text = await readText(blob, language !== numbers);
      // Of two readings of one text, the later to end must not undo what was typed into the other.
      if (asked !== this.#asked) return;
      buffer = { blob, language, state: this.#stateOf(text, readOnly, hint, language) };
      this.#buffers.set(blob, buffer);
      if (blob !== this.#wanted) return;
    }
    this.#buffer = buffer;
    this.#view.setState(buffer.state);
    this.#view.scrollDOM.scrollTo(0, 0);
    this.#decorate();
  }

  /** @param {boolean} wraps */
  setWrapping(wraps) {
    this.#wrapping = wraps ? EditorView.lineWrapping : [];
    this.#decorate();
  }

  /** @param {import("./marks.js").Failure[]} failures */
  setFailures(failures) {
    this.#failures = failures;
    this.#decorate();
  }

  /** @param {import("./marks.js").Span[]} spans */
  setCore(spans) {
    this.#core = spans;
    this.#decorate();
  }

  /**
   * @param {import("./marks.js").Finding[]} findings
   * @param {Blob} [blob] The text that they are about.
   */
  setFindings(findings, blob) {
    this.#review = { findings, blob };
    this.#decorate();
  }

  /**
   * @param {import("./services.js").Page["ask"]} ask
   * @param {import("./services.js").Page["go"]} go
   */
  connect(ask, go) {
    this.#page = { ask, go };
  }

  /**
   * As an edit, so that it can be undone.
   *
   * @param {string} insert
   */
  replaceText(insert) {
    const changes = { from: 0, to: this.#view.state.doc.length, insert };
    this.#view.dispatch({ changes, annotations: isolateHistory.of("full") });
    this.#view.focus();
  }

  destroy() {
    this.#buffer = this.#wanted = this.#page = undefined;
    this.#view.destroy();
  }

  /**
   * @param {import("./marks.js").Span | undefined} span
   * @param {boolean} scroll
   */
  select(span, scroll) {
    this.#selected = span;
    this.#mustScroll = scroll;
    this.#decorate();
  }

  /** In a task of its own, since it forces a layout, and once for any number of changes. */
  #decorate() {
    clearTimeout(this.#decorating);
    this.#decorating = setTimeout(() => this.#decorateNow());
  }

  #decorateNow() {
    if (!this.#buffer) return;
    const { doc } = this.#view.state;
    /** @type {import("@codemirror/state").StateEffect<unknown>[]} */
    const effects = [markFailures(doc, this.#failures), markSelection(doc, this.#selected)];
    effects.push(markCore(doc, this.#core));
    if (wrapping.get(this.#view.state) !== this.#wrapping) effects.push(wrapping.reconfigure(this.#wrapping));
    const { findings, blob } = this.#review;
    // Findings about an earlier text stay where the edits have moved them.
    if (!blob || blob === this.#buffer.blob) effects.push(markFindings(doc, blob ? findings : []));
    const anchor = this.#selected && this.#mustScroll ? rangeOf(doc, this.#selected).from : undefined;
    this.#mustScroll = false;
    if (anchor === undefined) {
      this.#view.dispatch({ effects });
    } else {
      effects.push(EditorView.scrollIntoView(anchor, { y: "center", xMargin: 80 }));
      this.#view.dispatch({ effects, selection: { anchor } });
    }
  }

  /**
   * @param {string | import("@codemirror/state").Text} doc
   * @param {boolean} readOnly
   * @param {string} hint
   * @param {Language} language
   */
  #stateOf(doc, readOnly, hint, language = []) {
    const extensions = [
      lineNumbers(),
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      search({ top: true }),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      // A completion that was asked for in another text may yet arrive, and needs this.
      autocompletion(),
      language,
      marks,
      digits,
      wrapping.of(this.#wrapping),
      placeholder(hint),
      EditorState.readOnly.of(readOnly),
      EditorView.editable.of(!readOnly || doc !== ""),
      EditorView.contentAttributes.of({ "aria-label": "Source text" }),
      // The page opens a dropped file, where CodeMirror would insert it.
      EditorView.domEventHandlers({ drop: (event) => event.dataTransfer?.types.includes("Files") }),
      EditorView.domEventHandlers({ paste: passOnUnlessFocused }),
      EditorView.updateListener.of((update) => this.#updated(update)),
    ];
    return EditorState.create({ doc, extensions });
  }

  /** @param {import("@codemirror/view").ViewUpdate} update */
  #updated({ state, startState, docChanged, changes, transactions }) {
    const buffer = this.#buffer;
    if (!buffer) return;
    buffer.state = state;
    if (docChanged) {
      let isNewText = false;
      changes.iterChangedRanges((from, to, _, end) => {
        isNewText = to - from === startState.doc.length && end > 1;
      });
      buffer.changes = buffer.changes?.compose(changes) ?? changes;
      this.#write(buffer, isNewText);
    } else if (transactions.some((change) => change.isUserEvent("select"))) {
      const { line, column } = placeOf(state.doc, state.selection.main.head);
      const isClick = transactions.some((change) => change.isUserEvent("select.pointer"));
      this.#onCursor?.(line, column, isClick);
    }
  }

  /**
   * @param {Buffer} buffer
   * @param {boolean} isNewText
   */
  async #write(buffer, isNewText) {
    const { doc } = buffer.state;
    const isCurrent = () => buffer.state.doc === doc;
    const isLarge = doc.length > SLICE;
    const pause = performance.now() - this.#editedAt < SILENCE ? PAUSE_BEFORE_LARGE_WRITE : 0;
    this.#editedAt = performance.now();
    // The page answers an edit by calling the editor, which must have finished its update by then.
    await (isLarge ? new Promise((resume) => setTimeout(resume, pause)) : undefined);
    if (!isCurrent() || !buffer.changes) return;
    const after = isLarge
      ? (spliced(buffer.blob, buffer.changes) ?? (await writeText(doc, isCurrent)))
      : new Blob([doc.toString()]);
    if (!after || !isCurrent()) return;
    buffer.changes = undefined;
    const before = buffer.blob;
    this.#buffers.delete(before);
    this.#buffers.set((buffer.blob = after), buffer);
    if (this.#wanted === before) this.#wanted = after;
    this.#onEdit(before, after, isNewText);
  }
}
