// Links, slices and workspace files.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import {
  button,
  downloaded,
  eventually,
  example,
  fileName,
  fixture,
  follow,
  open,
  openText,
  pageTest,
  paste,
  read,
  row,
  selectedEverywhere,
  share,
  verdict,
} from "./harness.js";

const failure = (page) => page.locator(".failure .message").first().innerText();
const offer = (page, text) => page.locator(".offers label", { hasText: text });

pageTest("a link shows the same failure in a fresh profile", async (page, visit) => {
  await open(page, example("wrong-premise.cpc"));
  await selectedEverywhere(page, "@p18");
  const other = await visit(await share(page));
  await selectedEverywhere(other, "@p18");
  assert.equal(await failure(other), await failure(page));
});

pageTest("a link carries a custom signature, marked as such, and the selection", async (page, visit) => {
  await open(page, [example("currying.proof"), example("deduction.eo")]);
  await row(page, "pair").click();
  await selectedEverywhere(page, "pair");
  const other = await visit(await share(page));
  assert.match(await verdict(other, "correct"), /custom signature: deduction\.eo/);
  await selectedEverywhere(other, "pair");
});

pageTest("a large proof is shared and saved as a slice", async (page, visit) => {
  await openText(
    page,
    "large.cpc",
    read(example("pigeons.cpc")).replace(/(\(step @p\d+) (:rule cnf_or_neg)/, "$1 false $2"),
  );
  const kind = await page.locator(".failure").getAttribute("data-kind");
  const link = await share(page);
  assert.ok(link.length < 8100);
  const other = await visit(link);
  await other.getByText("This is a slice").waitFor();
  assert.equal(await other.locator(".failure").getAttribute("data-kind"), kind);

  await button(page, "Share").click();
  await open(other, await downloaded(page, /^Save the slice at/));
  await eventually(() => other.locator(".banner").count(), 0);
  assert.match(await verdict(other, "rejected"), /1 failure[^]*1 step /);
});

pageTest("Share offers the whole, a slice of any depth or one step, each with its size", async (page, visit) => {
  await open(page, example("pigeons.cpc"));
  await verdict(page, "correct");
  await page.locator(".step-head").waitFor();
  await button(page, "Share").click();
  assert.ok(await offer(page, "The whole proof").getByRole("radio").isChecked());

  /** Follows the link, which must have the steps and the length that its offer names. */
  const stepsOf = async (text) => {
    await button(page, "✓ Copied").waitFor();
    const link = await page.evaluate(() => navigator.clipboard.readText());
    const [, steps, length] = /^(\S+) steps? · (\S+) char/.exec(await offer(page, text).locator(".size").innerText());
    assert.equal(length, link.length.toLocaleString("en"));
    assert.match(await verdict(await visit(link), "correct"), new RegExp(`\\s${steps} steps? `));
    return Number(steps.replace(",", ""));
  };
  assert.equal(await stepsOf("The whole proof"), 1049);
  await offer(page, "alone").getByRole("radio").check();
  assert.equal(await stepsOf("alone"), 1);
  await page.getByLabel("Depth", { exact: true }).fill("2");
  await page.keyboard.press("Enter");
  await eventually(() => offer(page, "depth").getByRole("radio").isChecked(), true);
  const steps = await stepsOf("depth");
  const saved = read(await downloaded(page, /^Save the slice at/));
  assert.match(saved, /derived to depth 2/);
  assert.ok(steps > 2 && saved.match(/^\(step/gm).length === steps);
});

pageTest("a link never overwrites the user's work, even once it is edited", async (page, visit) => {
  const sender = await visit(page.url());
  await open(sender, example("wrong-premise.cpc"));
  await verdict(sender, "rejected");
  await open(page, example("hole.cpc"));
  await verdict(page, "incomplete");

  await follow(page, await share(sender));
  await verdict(page, "rejected");
  await page.locator(".cm-failure").first().waitFor();
  await paste(page, read(example("congruence.cpc")));
  await verdict(page, "correct");
  await page.reload();
  await verdict(page, "correct");
  await button(page, "Discard my changes").click();
  await verdict(page, "rejected");
  await button(page, "Back to my work").click();
  await verdict(page, "incomplete");
  await page.reload();
  await verdict(page, "incomplete");
  assert.equal(await fileName(page), "hole.cpc");
});

pageTest("a link that is cut off or damaged says so", async (page, visit) => {
  await open(page, example("socrates.cpc"));
  await verdict(page, "correct");
  const link = await share(page);
  const damaged = `${link.slice(0, -40)}${[...link.slice(-40, -20)].reverse().join("")}${link.slice(-20)}`;
  assert.match(await (await visit(link.slice(0, -40))).locator(".notice").innerText(), /cut off/);
  assert.match(await (await visit(damaged)).locator(".notice").innerText(), /damaged/);
});

pageTest("a workspace file opens as it was saved", async (page, visit) => {
  await open(page, [example("currying.proof"), example("deduction.eo")]);
  await row(page, "goal").click();
  await selectedEverywhere(page, "goal");
  const saved = readFileSync(await downloaded(page, "Save"));
  const other = await visit(page.url());
  await openText(other, "cut.eoscope", saved.subarray(0, 200));
  assert.match(await other.locator(".notice").innerText(), /cut off/);
  await openText(other, "currying.eoscope", saved);
  await selectedEverywhere(other, "goal");
  assert.equal(await fileName(other), "currying.proof");
});

pageTest("work can be saved while its check is running", async (page) => {
  await button(page, "Signature").click();
  await page.getByLabel("Lift the limits").check();
  await button(page, "Close").click();
  await open(page, fixture("endless.proof"));
  await page.getByRole("progressbar").waitFor();
  assert.equal(JSON.parse(read(await downloaded(page, "Save"))).text, read(fixture("endless.proof")));
});
