// The browser's Back and Forward.

import assert from "node:assert/strict";

import {
  button,
  eventually,
  example,
  fileName,
  follow,
  newTab,
  open,
  pageTest,
  row,
  selectedEverywhere,
  share,
  verdict,
} from "./harness.js";

const back = (page) => page.evaluate(() => history.back());
const forward = (page) => page.evaluate(() => history.forward());

async function choose(page, id) {
  await row(page, id).click();
  await selectedEverywhere(page, id);
}

pageTest("Back and Forward go over selections, and a walk with the keys is one of them", async (page) => {
  await open(page, example("socrates.cpc"));
  await selectedEverywhere(page, "@p15");
  await choose(page, "@p14");
  await choose(page, "@p9");
  for (const id of ["@p8", "@p7", "@p6"]) {
    await page.keyboard.press("ArrowUp");
    await selectedEverywhere(page, id);
  }
  for (const id of ["@p9", "@p14", "@p15"]) {
    await back(page);
    await selectedEverywhere(page, id);
  }
  await forward(page);
  await selectedEverywhere(page, "@p14");
  await page.reload();
  await selectedEverywhere(page, "@p14");
  await forward(page);
  await selectedEverywhere(page, "@p9");
});

pageTest("Back leaves the problem, and a definition in another file", async (page) => {
  await page.getByRole("button", { name: "Socrates is mortal" }).click();
  await selectedEverywhere(page, "@p15");
  await button(page, "Problem").click();
  await eventually(() => fileName(page), "examples/socrates.smt2");
  await button(page, "Rules").click();
  await page.locator(".entry").first().click();
  await page.locator(".definition .place").click();
  await page.locator(".cm-selected", { hasText: "declare-rule" }).first().waitFor();
  await back(page);
  await eventually(() => fileName(page), "examples/socrates.smt2");
  await back(page);
  await selectedEverywhere(page, "@p15");
  await page.evaluate(() => history.go(2));
  await page.locator(".cm-selected", { hasText: "declare-rule" }).first().waitFor();
});

pageTest("Back brings closed work as it was left, and never loses the latest", async (page) => {
  await open(page, example("socrates.cpc"));
  await selectedEverywhere(page, "@p15");
  await choose(page, "@p9");
  await page.locator(".cm-content").press("End");
  await page.keyboard.type(" ; mine");
  await page.getByText("; mine").waitFor();
  await open(page, example("hole.cpc"));
  await selectedEverywhere(page, "@p19");

  await back(page);
  await selectedEverywhere(page, "@p9");
  await page.getByText("; mine").waitFor();
  await page.reload();
  await selectedEverywhere(page, "@p9");
  const tab = await newTab(page.context(), page.url());
  await verdict(tab, "incomplete");
  await tab.close();
  await forward(page);
  await selectedEverywhere(page, "@p19");

  await page.evaluate(() => history.go(-3));
  await page.getByText("no longer kept").waitFor();
  assert.equal(await fileName(page), "hole.cpc");
});

pageTest("Back and Forward go in and out of a link and of the course", async (page, visit) => {
  const sender = await visit(page.url());
  await open(sender, example("wrong-premise.cpc"));
  await selectedEverywhere(sender, "@p18");
  await open(page, example("socrates.cpc"));
  await selectedEverywhere(page, "@p15");
  await choose(page, "@p9");
  await follow(page, await share(sender));
  await selectedEverywhere(page, "@p18");
  await choose(page, "@p17");
  await button(page, "Back to my work").click();
  await verdict(page, "correct");
  await button(page, "Learn").click();
  await page.locator(".course").waitFor();

  await back(page);
  await verdict(page, "correct");
  await eventually(() => page.locator(".course").count(), 0);
  for (const id of ["@p17", "@p18", "@p9"]) {
    await back(page);
    await selectedEverywhere(page, id);
  }
  assert.equal(await page.locator(".banner").count(), 0);
});
