// Colours Eunoia. It looks only at the text in sight, so the size of the file does not matter.

import { Decoration, MatchDecorator, ViewPlugin } from "@codemirror/view";

const TOKEN = /;.*|"[^"]*"|\|[^|]*\||[^\s()";|]+/g;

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
  decoration: ([token]) => MARKS.find(({ pattern }) => pattern.test(token))?.mark ?? null,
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
