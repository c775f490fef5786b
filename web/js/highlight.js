// Colours Eunoia. It looks only at the text in sight, so the size of the file does not matter.

import { Decoration, ViewPlugin } from "@codemirror/view";

/** @typedef {import("@codemirror/view").EditorView} EditorView */

const TOKEN = /;.*|"[^"]*"|\|[^|]*\||[^\s()";|]+/g;

// A screen of long resolution steps has thousands of tokens, nearly all out of sight to the right.
// An element for each takes longer to lay out than a selection may, so only their starts get colour.
const LONG_LINE = 300;
const COLOURED_START = 100;

/** @type {[RegExp, string][]} */
const KINDS = [
  [/^;/, "comment"],
  [/^("|#[bx]|-?\d)/, "literal"],
  [/^:/, "attribute"],
  [
    /^(assume(-push)?|step(-pop)?|(declare|define)(-[a-z-]+)?|program|include|reference|echo|unsat)$/,
    "command",
  ],
  [/^(eo::|\$)/, "program"],
  [/^@[a-z]\d+$/, "name"],
];
const MARKS = KINDS.map(([pattern, kind]) => ({
  pattern,
  mark: Decoration.mark({ class: `token-${kind}` }),
}));

/** @param {EditorView} view */
function colour({ state: { doc }, viewport }) {
  const ranges = [];
  const last = doc.lineAt(viewport.to).number;
  for (let number = doc.lineAt(viewport.from).number; number <= last; number++) {
    const { from, text } = doc.line(number);
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (text.length > LONG_LINE && index > COLOURED_START) break;
      const mark = MARKS.find(({ pattern }) => pattern.test(token))?.mark;
      if (mark) ranges.push(mark.range(from + index, from + index + token.length));
    }
  }
  return Decoration.set(ranges);
}

/** After a jump the text is painted first and coloured then, since colouring takes most of the time. */
class Colours {
  /** @type {"shown" | "waiting" | "due" | "destroyed"} */
  #phase = "shown";
  #viewport;

  /** @param {EditorView} view */
  constructor(view) {
    this.marks = colour(view);
    this.#viewport = view.viewport;
  }

  /** @param {import("@codemirror/view").ViewUpdate} update */
  update({ view, docChanged, viewportChanged }) {
    const hasJumped = view.viewport.from > this.#viewport.to || view.viewport.to < this.#viewport.from;
    this.#viewport = view.viewport;
    if (docChanged || this.#phase === "due" || (this.#phase === "shown" && viewportChanged && !hasJumped)) {
      this.#phase = "shown";
      this.marks = colour(view);
    } else if (this.#phase === "shown" && hasJumped) {
      this.#phase = "waiting";
      requestAnimationFrame(() => setTimeout(() => this.#resume(view)));
    }
  }

  /** @param {EditorView} view */
  #resume(view) {
    if (this.#phase !== "waiting") return;
    this.#phase = "due";
    view.dispatch({});
  }

  destroy() {
    this.#phase = "destroyed";
  }
}

export const highlighting = ViewPlugin.fromClass(Colours, { decorations: (plugin) => plugin.marks });
