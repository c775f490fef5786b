// Edits of a text that is too large to be written and checked afresh each time.

import assert from "node:assert/strict";

import { openText, pageTest, verdict } from "./harness.js";

const STEPS = 15_000;
const steps = Array.from({ length: STEPS }, (_, at) => `(step s${at} (= p p) :rule refl :args (p))`);
const LINES = ["(declare-const p Bool)", ...steps];

for (const [kind, text] of [
  ["ASCII", LINES.join("\n")],
  ["CRLF", LINES.join("\r\n")],
  ["UTF-8", `; é∀\n${LINES.join("\n")}`],
]) {
  pageTest(`edits of a large ${kind} text are checked`, async (page) => {
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await openText(page, "a.cpc", text);
    await verdict(page, "correct");
    await page.locator(".cm-selected").first().waitFor();
    await page.locator(".pane.text .cm-content").focus();
    await press("ControlOrMeta+End", "ArrowLeft", "ArrowLeft", "Backspace");
    assert.match(await verdict(page, "rejected"), /1 failure/);
    await press("p");
    assert.match(await verdict(page, "correct"), /15,000 steps/);

    // From here on, a character is no longer a byte.
    await press("ControlOrMeta+End");
    await page.keyboard.insertText("(assume |é| p)x");
    await verdict(page, "rejected");
    await press("Backspace");
    assert.match(await verdict(page, "correct"), /15,000 steps \+ 1 assumption/);

    await press("ControlOrMeta+Home");
    await page.keyboard.insertText("(assume h q)");
    assert.match(await verdict(page, "rejected"), /15,000 steps \+ 2 assumptions/);
  });
}
