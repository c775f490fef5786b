// What the checker has to say about the text: its failures, and where the selected step is.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";

import { offsetOf } from "./text.js";

/** @typedef {{ line: number, column: number, end_line: number, end_column: number }} Span */
/** @typedef {{ location: Span, message: string }} Failure */
/** @typedef {import("@codemirror/state").Text} Text */
/** @typedef {import("@codemirror/view").DecorationSet} DecorationSet */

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
    return Object.assign(document.createElement("div"), {
      className: "cm-message",
      textContent: `✗ ${this.text}`,
    });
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
const selectionLayer = layer();

export const marks = [failureLayer.field, selectionLayer.field];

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
  const ranges = failures.flatMap(({ location, message }) => {
    const below = Decoration.widget({ widget: new Message(message.split("\n")[0]), block: true, side: 1 });
    return [
      ...cover(text, location, "cm-failure"),
      below.range(text.lineAt(rangeOf(text, location).from).to),
    ];
  });
  return failureLayer.replace.of(Decoration.set(ranges, true));
}

/**
 * @param {Text} text
 * @param {Span | undefined} span
 */
export function markSelection(text, span) {
  return selectionLayer.replace.of(Decoration.set(span ? cover(text, span, "cm-selected") : []));
}
