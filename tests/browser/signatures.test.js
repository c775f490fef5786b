// What a proof is checked against: a signature of one's own, a release of cvc5's, and the problem.

import assert from "node:assert/strict";

import { host } from "../../scripts/static-host.js";
import {
  button,
  chooseFolder,
  eventually,
  example,
  fixture,
  open,
  pageTest,
  paste,
  read,
  verdict,
} from "./harness.js";

pageTest("a folder is a signature whose includes resolve, and it survives a reload", async (page) => {
  await open(page, fixture("flip.proof"));
  await verdict(page, "rejected");
  await button(page, "Signature").click();
  await chooseFolder(page.locator("dialog input[webkitdirectory]"), fixture("logic"));
  assert.match(await verdict(page, "correct"), /custom signature: logic\/logic\.eo$/);
  await page.reload();
  assert.match(await verdict(page, "correct"), /custom signature: logic\/logic\.eo$/);
});

pageTest("an edit to a signature is checked, and its error is shown in that file", async (page) => {
  await open(page, [example("currying.proof"), example("deduction.eo")]);
  await verdict(page, "correct");
  await page.getByLabel("File", { exact: true }).selectOption("deduction.eo");
  await page.getByText("; Natural deduction").waitFor();
  await paste(page, read(example("deduction.eo")).replace(":premises (A B)", ":premises (A typo)"));
  await verdict(page, "rejected");
  await eventually(() => page.locator(".cm-failure").allTextContents(), ["typo"]);
});

pageTest(
  "a release's signature is fetched on request, and the verdict names it",
  async (page) => {
    const mirror = await host(fixture("mirror"));
    try {
      // The mirror is on another origin, and so must allow the page to read it, as GitHub does.
      await page.route(`${mirror.url}**`, async (route) => {
        await route.fulfill({
          response: await route.fetch(),
          headers: { "access-control-allow-origin": "*" },
        });
      });
      await open(page, fixture("flip.proof"));
      await verdict(page, "rejected");
      await button(page, "Signature").click();
      await page.getByLabel("From", { exact: true }).fill(mirror.url);
      await page.getByLabel("Release", { exact: true }).fill("v0");
      await button(page, "Fetch").click();
      await page.getByText(/could not be loaded: there is no .*v0/).waitFor();
      await page.getByLabel("Release", { exact: true }).fill("v1");
      await button(page, "Fetch").click();
      assert.match(
        await verdict(page, "correct"),
        /custom signature: v1\/proofs\/eo\/cpc\/Cpc\.eo and 1 more/,
      );
      await button(page, "Remove the signature").click();
      assert.match(await verdict(page, "rejected"), /built-in signature: cpc/);
    } finally {
      mirror.close();
    }
  },
  { allowErrors: true, allowLoopback: true },
);

pageTest("a pasted problem is held against the proof", async (page) => {
  await open(page, example("budget.cpc"));
  assert.match(await verdict(page, "correct"), /refute their assumptions/);
  await button(page, "Problem").click();
  await page.getByText("Paste the .smt2 problem here").waitFor();
  await paste(page, read(example("budget.smt2")));
  await page.locator("[data-verdict=correct]", { hasText: "refute this problem" }).waitFor();
  await page.getByText("; Two teas").waitFor();
  await paste(page, read(example("budget.smt2")).replace("cake) 6", "cake) 7"));
  await page.locator(".failure[data-kind=assumption]").waitFor();
});
