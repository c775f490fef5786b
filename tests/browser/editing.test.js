// The editor's services and the scratchpad, on the user's own files.

import assert from "node:assert/strict";

import { button, eventually, example, open, openText, pageTest, verdict } from "./harness.js";

const SIGNATURE = `; Disjunction.
(declare-const or (-> Bool Bool Bool) :right-assoc-nil false)
(declare-const rain Bool)
(program $last ((F Bool) (Fs Bool :list))
  :signature (Bool) Bool
  ((($last (or F)) F)
   (($last (or F Fs)) ($last Fs))))
(define |é| () ($last (or true rain)))
`;

/** The middle of a word in the first line that has `context`. */
function pointOf(page, context, word) {
  const measure = (line, offset) => {
    const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    let left = line.textContent.indexOf(offset.context) + offset.within;
    while (walker.nextNode() && left >= walker.currentNode.length) left -= walker.currentNode.length;
    const range = new Range();
    range.setStart(walker.currentNode, left);
    range.setEnd(walker.currentNode, left + 1);
    const box = range.getBoundingClientRect();
    return [box.x + box.width / 2, box.y + box.height / 2];
  };
  const within = context.indexOf(word) + (word.length >> 1);
  return page.locator(".cm-line", { hasText: context }).first().evaluate(measure, { context, within });
}

const selected = async (page) => (await page.locator(".cm-selected").allTextContents()).join("");

pageTest("hover gives the type and the desugared form, and leads to the definition", async (page) => {
  await openText(page, "a.eo", SIGNATURE);
  await verdict(page, "correct");
  await page.mouse.move(...(await pointOf(page, "(or true rain)", "or")));
  assert.equal(await page.locator(".cm-hover .type").innerText(), "(-> Bool Bool Bool)");
  assert.equal(await page.locator(".cm-hover .desugared").innerText(), "(_ or true (_ or rain false))");
  await button(page, "Go to definition (F12)").click();
  await eventually(() => selected(page), "or");

  await page.mouse.click(...(await pointOf(page, "(or true rain)", "rain")));
  await page.keyboard.press("F12");
  await eventually(() => selected(page), "rain");
});

pageTest("a click with Ctrl goes from a proof to a rule of the built-in signature", async (page) => {
  await openText(page, "a.cpc", "(declare-const p Bool)\n(step s (= p p) :rule refl :args (p))\n");
  await verdict(page, "correct");
  assert.equal(page.workers().length, 1, "the assistant waits for the first question");
  await page.keyboard.down("ControlOrMeta");
  await page.mouse.click(...(await pointOf(page, ":rule refl", "refl")));
  await eventually(() => page.getByRole("combobox", { name: "File" }).inputValue(), "cpc/equality/rules.eo");
  await eventually(() => selected(page), "refl");
});

pageTest("symbols, operators and rules are completed", async (page) => {
  await openText(page, "a.eo", `${SIGNATURE}(declare-rule rainy () :conclusion rain)\n`);
  await verdict(page, "correct");
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+End");
  const offers = async (typed, names) => {
    await page.keyboard.type(typed);
    await eventually(() => page.locator(".cm-completionLabel").allTextContents(), names);
    await page.locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) li").first().click();
  };
  await offers("(step s (eo::list_n", ["eo::list_nth"]);
  await offers(" or (or ra", ["rain"]);
  await offers(") 0) :rule ra", ["rainy"]);
  await page.keyboard.type(")");
  await page.getByText("(step s (eo::list_nth or (or rain) 0) :rule rainy)").waitFor();
  await verdict(page, "correct");
});

pageTest("the linter's findings are marked, listed and fixed", async (page) => {
  await openText(page, "a.eo", SIGNATURE.replace(" :list", "").replace("(or true rain)", "(or rain)"));
  const finding = page.locator(".cm-finding[data-code=missing-list]");
  await finding.locator("code").first().waitFor();
  assert.doesNotMatch(await finding.innerText(), /`/);
  await page.getByText(/findings? of the linter/).click();
  await page.locator(".finding", { hasText: "error[missing-list]" }).waitFor();
  await finding.getByRole("button").click();
  await page.getByText("(Fs Bool :list)").waitFor();
  await eventually(() => page.locator(".cm-finding, .finding").count(), 0);
});

pageTest("the scratchpad evaluates a term and steps into its calls", async (page) => {
  await openText(page, "a.eo", SIGNATURE);
  await verdict(page, "correct");
  await page.getByText("Scratchpad").click();
  const term = page.getByLabel("A term to evaluate");
  await term.fill("($last (or true false rain))");
  await eventually(() => page.locator(".scratchpad .value .formula-text").innerText(), "rain");
  await page.locator(".scratchpad .opener").click();
  await page.locator(".scratchpad .unfolding .call", { hasText: "($last (or false rain))" }).waitFor();
  await term.fill("($last snow)");
  await page.locator(".scratchpad .hint", { hasText: "snow" }).waitFor();

  await open(page, example("congruence.cpc"));
  await term.fill("(eo::add 2 3)");
  await eventually(() => page.locator(".scratchpad .value .formula-text").innerText(), "5");
});
