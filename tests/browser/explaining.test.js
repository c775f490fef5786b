// The inspector and the rules pane.

import assert from "node:assert/strict";

import {
  button,
  eventually,
  example,
  fixture,
  open,
  pageTest,
  row,
  selectedEverywhere,
  verdict,
} from "./harness.js";

const group = (page, name) => page.locator(".inspector").getByRole("group", { name, exact: true });
const table = (rows) =>
  rows.evaluateAll((all) => all.map((line) => [...line.cells].map((cell) => cell.textContent)));

pageTest("a failed match shows its rule, its substitution and the clash on both sides", async (page) => {
  await open(page, example("wrong-premise.cpc"));
  await page.locator(".failure[data-kind=match]").waitFor();
  assert.equal(await group(page, "Rule").locator(".below").textContent(), "G");
  assert.deepEqual(await table(group(page, "Substitution").locator("tr")), [["F", "(not @t6)"]]);
  assert.deepEqual(await group(page, "Given").locator(".input").last().locator("mark").allTextContents(), [
    "@t3",
    "F",
  ]);
});

pageTest("a name in a term opens in place, and closes again", async (page) => {
  await open(page, example("wrong-premise.cpc"));
  const value = group(page, "Substitution").locator("td");
  await value.getByRole("button", { name: "@t6" }).click();
  await value.getByRole("button", { name: "@t5" }).press("Enter");
  await value.getByText("(f a)").waitFor();
  await value.getByRole("button", { name: "@t6" }).click();
  await eventually(() => value.textContent(), "(not @t6)");
});

pageTest("a stuck program shows its chain of calls, and a good step unfolds call by call", async (page) => {
  await open(page, fixture("stuck.proof"));
  await page.locator(".failure[data-kind=stuck]").waitFor();
  await page.getByText("In the rule's programs").click();
  const calls = (within) => within.locator(".call > .formula-text").allTextContents();
  assert.deepEqual(await calls(group(page, "Stuck calls, outermost first")), [
    "($last (more p unknown))",
    "($last unknown)",
  ]);
  assert.equal(await group(page, "Why each case misses").locator(".missed").count(), 2);

  await row(page, "good").click();
  await selectedEverywhere(page, "good");
  await group(page, "Evaluation").getByLabel("Unfold this call").click();
  await eventually(
    () => calls(group(page, "Evaluation")),
    ["($last (more p (more q empty)))", "($last (more q empty))"],
  );
});

pageTest("a misspelt rule gets a suggestion", async (page) => {
  await open(page, example("wrong-name.cpc"));
  assert.match(
    await page.locator(".failure[data-kind=unknown-rule]").innerText(),
    /Did you mean implies_elim/,
  );
});

pageTest("an incomplete proof lists its trusted steps with their comments", async (page) => {
  await open(page, example("hole.cpc"));
  await selectedEverywhere(page, "@p19");
  assert.match(
    await group(page, "Trusted steps of this proof").innerText(),
    /@p19\s+trust ARITH_POLY_NORM\s+needed/,
  );
});

pageTest("the list is searched by subterm", async (page) => {
  await open(page, example("socrates.cpc"));
  await verdict(page, "correct");
  await page.getByLabel("Search the steps").fill("(not (human socrates))");
  const expected = ["@p7", "@p8", "@p9", "@p11", "@p17", "@p12", "@p14"];
  await eventually(() => page.locator(".row .id").allTextContents(), expected);
});

pageTest("a rule is found, leads to its steps and its programs, and those to their source", async (page) => {
  await open(page, example("socrates.cpc"));
  await verdict(page, "correct");
  await button(page, "Rules").click();
  await page.getByLabel("Search the rules").fill("instantiate");
  await page.locator(".entry", { hasText: /^instantiate1 step/ }).click();
  await button(page, "List 1 step").click();
  await eventually(() => page.locator(".row .id").allTextContents(), ["@p11"]);

  const program = page.locator(".definition .symbol", { hasText: "$" }).first();
  const name = await program.innerText();
  await program.click();
  await eventually(() => page.locator(".definition h3").innerText(), name);
  await page.locator(".definition .place").click();
  await page.locator(".cm-selected", { hasText: name }).first().waitFor();
  assert.equal(await page.locator(".cm-content").getAttribute("aria-readonly"), "true");
});
