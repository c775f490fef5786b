// Proofs and problems that come one at a time, and the notices about them.

import assert from "node:assert/strict";

import {
  button,
  copy,
  eventually,
  example,
  fileName,
  open,
  openText,
  pageTest,
  paste,
  read,
  verdict,
} from "./harness.js";

const refutes = (page, what) => page.locator("[data-verdict=correct]", { hasText: `refute ${what}` }).waitFor();
const files = (page) => page.getByLabel("File", { exact: true }).locator("option").allTextContents();

async function pasteOutside(page, text) {
  await copy(page, text);
  await page.keyboard.press("ControlOrMeta+v");
}

pageTest("after pasting under Problem, typing goes on in the problem", async (page) => {
  await open(page, example("budget.cpc"));
  await page.locator(".cm-selected").first().waitFor();
  await button(page, "Problem").click();
  await page.getByText("Paste the .smt2 problem here").waitFor();
  await paste(page, read(example("budget.smt2")));
  await refutes(page, "this problem");
  await page.locator(".step-head").waitFor();
  await page.keyboard.type("; typed");
  await page.locator(".cm-line", { hasText: /^; typed$/ }).waitFor();
  assert.equal(await fileName(page), "problem.smt2");
  await button(page, "Proof").click();
  await page.locator(".cm-selected", { hasText: "(step" }).first().waitFor();
});

pageTest("the first verdict on a typed proof leaves the cursor alone", async (page) => {
  await page.locator(".cm-content[contenteditable=true]").focus();
  await page.keyboard.type("(assume a true)");
  await page.locator(".cm-selected").first().waitFor();
  await page.keyboard.type(" ; more");
  await eventually(() => page.locator(".cm-line").allTextContents(), ["(assume a true) ; more"]);
});

pageTest("a problem may be opened before its proof, and goes with that proof", async (page) => {
  await openText(page, "first.smt2", read(example("budget.smt2")));
  await page.getByText("first.smt2 is the problem").waitFor();
  assert.equal(await page.locator("[data-verdict]").count(), 0);
  await open(page, example("budget.cpc"));
  await refutes(page, "this problem");

  await openText(page, "second.smt2", read(example("swap.smt2")));
  await verdict(page, "rejected");
  await open(page, example("swap.cpc"));
  await refutes(page, "this problem");

  await open(page, example("socrates.cpc"));
  await refutes(page, "their assumptions");
  await page.getByText("Closed swap.cpc and second.smt2.").waitFor();
});

pageTest("a pasted problem is no proof, wherever it is pasted", async (page) => {
  await paste(page, read(example("swap.smt2")));
  await page.getByText("problem.smt2 is the problem").waitFor();
  await page.getByText("Paste a proof here").waitFor();
  await paste(page, read(example("budget.cpc")));
  await verdict(page, "rejected");
  await button(page, "Problem").click();
  await pasteOutside(page, read(example("budget.smt2")));
  await refutes(page, "this problem");
  assert.equal(await fileName(page), "problem.smt2");
});

pageTest("a signature may be opened before the proof that includes it", async (page) => {
  await open(page, example("deduction.eo"));
  await verdict(page, "correct");
  await open(page, example("currying.proof"));
  await eventually(() => files(page), ["currying.proof", "deduction.eo"]);
  assert.match(await verdict(page, "correct"), /custom signature: deduction\.eo/);
});

pageTest("an example brings its problem, which does not judge the next proof", async (page) => {
  await page.getByRole("button", { name: "Tea and cake" }).click();
  await refutes(page, "this problem");
  assert.deepEqual(await files(page), ["budget.cpc", "examples/budget.smt2"]);
  await page.locator(".cm-selected").first().waitFor();
  await paste(page, read(example("swap.cpc")));
  await refutes(page, "their assumptions");
});

pageTest("a problem that is pasted over an example's is the user's, and stays", async (page) => {
  await page.getByRole("button", { name: "Tea and cake" }).click();
  await verdict(page, "correct");
  await button(page, "Problem").click();
  await page.getByText("; Two teas").waitFor();
  await paste(page, read(example("swap.smt2")));
  await verdict(page, "rejected");
  await button(page, "Proof").click();
  await page.locator(".cm-selected").first().waitFor();
  await paste(page, read(example("swap.cpc")));
  await refutes(page, "this problem");
});

pageTest("a notice covers no pane, and goes by itself unless something went wrong", async (page) => {
  const elapse = () => page.evaluate(() => document.getAnimations().forEach((timer) => timer.finish()));
  await open(page, example("hole.cpc"));
  await verdict(page, "incomplete");
  await open(page, example("swap.cpc"));
  const notice = page.locator(".notice");
  for (const width of [1440, 360]) {
    await page.setViewportSize({ width, height: 800 });
    const [{ y, height }, panes] = [await notice.boundingBox(), await page.locator("main").boundingBox()];
    assert.ok(y + height <= panes.y);
  }
  await elapse();
  await eventually(() => notice.count(), 0);
  await openText(page, "empty.cpc", "");
  await page.getByText("empty.cpc is empty").waitFor();
  assert.equal(await notice.evaluate((box) => box.getAnimations().length), 0);
});

pageTest("a proof that is pasted before the page has loaded is checked on its arrival", async (page) => {
  let resolve;
  const pasted = new Promise((done) => (resolve = done));
  await page.route("**/page_bg.wasm", (route) => pasted.then(() => route.continue()));
  await page.reload({ waitUntil: "commit" });
  await page.locator("#splash textarea").fill("(assume a false)");
  resolve();
  await verdict(page, "correct");
  assert.equal(await page.locator("#splash").count(), 0);
});
