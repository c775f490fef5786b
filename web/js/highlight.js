// Colours Eunoia. It looks only at the text in sight, so the size of the file does not matter.

import { Decoration, MatchDecorator, ViewPlugin } from "@codemirror/view";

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

const decorator = new MatchDecorator({
  regexp: TOKEN,
  decoration: ([token], view, at) => {
    const line = view.state.doc.lineAt(at);
    if (line.length > LONG_LINE && at - line.from > COLOURED_START) return null;
    return MARKS.find(({ pattern }) => pattern.test(token))?.mark ?? null;
  },
});

export const highlighting = ViewPlugin.define(
  (view) => ({
    marks: decorator.createDeco(view),
    /** @param {import("@codemirror/view").ViewUpdate} update */
    update(update) {
      this.marks = decorator.updateDeco(update, this.marks);
    },
  }),
  { decorations: (plugin) => plugin.marks },
);
