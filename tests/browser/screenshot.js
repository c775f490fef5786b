// Takes docs/outline.png, docs/screenshot.png, docs/lrat.png and docs/course.png from the built page.

import { fileURLToPath } from "node:url";

import { launch, serve } from "./browser.js";

const [browser, site] = await Promise.all([launch(), serve()]);
try {
  const page = await browser.newPage({ viewport: { width: 1560, height: 900 } });
  await page.goto(site.url);
  await page.getByRole("button", { name: "Tea and cake" }).click();
  await page.locator(".used summary").waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: fileURLToPath(new URL("../../docs/outline.png", import.meta.url)) });

  await page.getByRole("button", { name: "Examples" }).click();
  await page.locator("dialog").getByRole("button", { name: "The wrong instance" }).click();
  for (const part of [".failure", ".node.selected", ".cm-selected"])
    await page.locator(part).first().waitFor();
  await page.getByLabel("Fit (0)").click();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: fileURLToPath(new URL("../../docs/screenshot.png", import.meta.url)) });

  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("button", { name: "A hint too few" }).click();
  for (const part of [".move.fault", '.node.selected[data-step="56"]', ".cm-selected"])
    await page.locator(part).first().waitFor();
  await page.getByLabel("Dismiss").click();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: fileURLToPath(new URL("../../docs/lrat.png", import.meta.url)) });

  await page.goto(`${site.url}#learn/programs`);
  await page.locator(".scratchpad .opener").click();
  await page.locator(".answer").getByText("$negate-all", { exact: true }).last().hover();
  await page.locator(".cm-hover").waitFor();
  await page.screenshot({ path: fileURLToPath(new URL("../../docs/course.png", import.meta.url)) });
} finally {
  await browser.close();
  site.close();
}
