// Colours Eunoia, DIMACS and LRAT. It looks only at the text in sight, so a file may be of any size.

import { Decoration, ViewPlugin } from "@codemirror/view";

/** @typedef {import("@codemirror/view").EditorView} EditorView */

/** What a token is, and the mark for each kind. */
/** @typedef {{ tokens: RegExp, marks: { pattern: RegExp, mark: Decoration }[] }} Syntax */

// A screen of long resolution steps has thousands of tokens, nearly all out of sight to the right.
// An element for each takes longer to lay out than a selection may, so only their starts get colour.
const LONG_LINE = 300;
const COLOURED_START = 100;

/**
 * @param {RegExp} tokens
 * @param {[RegExp, string][]} kinds
 */
function highlighting(tokens, kinds) {
  const marks = kinds.map(([pattern, kind]) => ({
    pattern,
    mark: Decoration.mark({ class: `token-${kind}` }),
  }));
  return ViewPlugin.define((view) => new Colours(view, { tokens, marks }), { decorations: (it) => it.marks });
}

export const eunoia = highlighting(/;.*|"[^"]*"|\|[^|]*\||[^\s()";|]+/g, [
  [/^;/, "comment"],
  [/^("|#[bx]|-?\d)/, "literal"],
  [/^:/, "attribute"],
  [
    /^(assume(-push)?|step(-pop)?|(declare|define)(-[a-z-]+)?|program|include|reference|echo|unsat)$/,
    "command",
  ],
  [/^(eo::|\$)/, "program"],
  [/^@[a-z]\d+$/, "name"],
]);

/** Among numbers only comments, letters and the zeros that end a list stand out. */
export const numbers = highlighting(/\bc\b.*|\b(?:[a-z]+|0)\b/g, [
  [/^c\b/, "comment"],
  [/^/, "command"],
]);

/**
 * @param {EditorView} view
 * @param {Syntax} syntax
 */
function colour({ state: { doc }, viewport }, { tokens, marks }) {
  const ranges = [];
  const last = doc.lineAt(viewport.to).number;
  for (let number = doc.lineAt(viewport.from).number; number <= last; number++) {
    const { from, text } = doc.line(number);
    for (const { 0: token, index } of text.matchAll(tokens)) {
      if (text.length > LONG_LINE && index > COLOURED_START) break;
      const mark = marks.find(({ pattern }) => pattern.test(token))?.mark;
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
  #syntax;

  /**
   * @param {EditorView} view
   * @param {Syntax} syntax
   */
  constructor(view, syntax) {
    this.#syntax = syntax;
    this.marks = colour(view, syntax);
    this.#viewport = view.viewport;
  }

  /** @param {import("@codemirror/view").ViewUpdate} update */
  update({ view, docChanged, viewportChanged }) {
    const hasJumped = view.viewport.from > this.#viewport.to || view.viewport.to < this.#viewport.from;
    this.#viewport = view.viewport;
    if (docChanged || this.#phase === "due" || (this.#phase === "shown" && viewportChanged && !hasJumped)) {
      this.#phase = "shown";
      this.marks = colour(view, this.#syntax);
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
