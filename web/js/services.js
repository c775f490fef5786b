// Hover, completion and go to definition. The answers come from the page, and are shown as plain text.

import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { EditorView, closeHoverTooltips, hoverTooltip, keymap, tooltips } from "@codemirror/view";

import { element, rangeOf } from "./marks.js";
import { placeOf } from "./text.js";

/** @typedef {import("./marks.js").Span} Span */
/** @typedef {{ location: Span, ty?: string, desugared?: string, rule?: string, comment: string }} Hover */
/** @typedef {{ name: string, kind: string, ty?: string }} Name */
/**
 * @typedef {object} Page
 * @property {(kind: "hover" | "named" | "complete" | "declaration", line: number, column: number) => Promise<any>} ask
 * @property {(location: Span) => void} go
 */

const WORD = /[^\s()";|]*/;

/** @param {() => Page | undefined} page */
export function services(page) {
  /**
   * @param {Parameters<Page["ask"]>[0]} kind
   * @param {import("@codemirror/state").EditorState} state
   * @param {number} offset
   */
  const ask = async (kind, state, offset) => {
    const { line, column } = placeOf(state.doc, offset);
    return page()?.ask(kind, line, column);
  };

  /**
   * @param {EditorView} view
   * @param {number} offset
   */
  const jump = async (view, offset) => {
    const location = await ask("declaration", view.state, offset);
    if (!location) return;
    view.dispatch({ effects: closeHoverTooltips });
    page()?.go(location);
  };

  /** @type {import("@codemirror/view").HoverTooltipSource} */
  const hover = async (view, offset, side) => {
    const [{ state }, at] = [view, Math.max(side < 0 ? offset - 1 : offset, 0)];
    // The checker knows the names that a solver gives to terms, however large the proof is.
    const { from: start, text } = state.doc.lineAt(at);
    const before = text.slice(Math.max(at - start - 20, 0), at - start + 1);
    const named = /@t?\d*$/.test(before) && (await ask("named", state, at));
    if (named) return { pos: at, above: true, create: () => ({ dom: element("div", "cm-hover named", named) }) };
    /** @type {[Hover?, Span?]} */
    const [found, declared] = await Promise.all([ask("hover", state, at), ask("declaration", state, at)]);
    if (!found || view.state.doc !== state.doc) return null;
    const dom = describe(found);
    if (declared) {
      const link = dom.appendChild(element("button", "link", "Go to definition (F12)"));
      link.addEventListener("click", () => jump(view, at));
    }
    const { from, to } = rangeOf(state.doc, found.location);
    return { pos: from, end: to, above: true, create: () => ({ dom }) };
  };

  /** @type {import("@codemirror/autocomplete").CompletionSource} */
  const complete = async (context) => {
    const word = context.matchBefore(WORD);
    if (!word || context.state.readOnly || context.matchBefore(/;.*/)) return null;
    if (!context.explicit && word.text.length < 2) return null;
    /** @type {Name[]} */
    const names = (await ask("complete", context.state, context.pos)) ?? [];
    // A name that is written out needs no list, which would take the next Enter.
    if (!context.explicit && names.some(({ name }) => name === word.text)) return null;
    return {
      from: word.from,
      options: names.map(({ name, kind, ty }) => ({ label: name, detail: ty ?? kind })),
    };
  };

  return [
    hoverTooltip(hover, { hideOnChange: true }),
    autocompletion({ override: [complete], icons: false }),
    tooltips({ parent: tooltipLayer() }),
    keymap.of([
      { key: "Tab", run: acceptCompletion },
      { key: "F12", run: (view) => Boolean(jump(view, view.state.selection.main.head)) },
    ]),
    EditorView.domEventHandlers({
      mousedown: (event, view) => {
        const offset = (event.ctrlKey || event.metaKey) && view.posAtCoords(event);
        return typeof offset === "number" && Boolean(jump(view, offset));
      },
    }),
  ];
}

/** Outside the panes, which would cut a tooltip off. */
function tooltipLayer() {
  const found = /** @type {HTMLElement | null} */ (document.querySelector(".tooltips"));
  return found ?? document.body.appendChild(element("div", "tooltips", ""));
}

/** @param {Hover} hover */
function describe({ ty, desugared, rule, comment }) {
  const dom = element("div", "cm-hover", "");
  if (comment) dom.append(element("p", "", comment));
  if (rule) dom.append(element("pre", "", rule));
  for (const [label, text] of Object.entries({ type: ty, desugared })) {
    if (!text) continue;
    const pair = dom.appendChild(element("div", "pair", ""));
    pair.append(element("span", "label", label), element("code", label, text));
  }
  return dom;
}
