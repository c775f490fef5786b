// Serves dist/ on loopback and drives it in headless Chromium.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";

import { launch, serve } from "./browser.js";

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const example = (name) => inRepository(`public/examples/${name}`);
export const fixture = (name) => inRepository(`tests/browser/fixtures/${name}`);
export const read = (path) => readFileSync(path, "utf8");

let browser, site;
before(async () => {
  [browser, site] = await Promise.all([launch(), serve()]);
});
after(async () => {
  await browser?.close();
  site?.close();
});

/**
 * A test that gets the page in a fresh profile, and `visit` to open a URL in another. It also fails
 * on an uncaught error, on an alert, and on any request that leaves the site.
 */
export function pageTest(name, body, { allowErrors = false, allowLoopback = false, ...profile } = {}) {
  test(name, async (t) => {
    const faults = [];
    const visit = async (url) => {
      const permissions = ["clipboard-read", "clipboard-write"];
      const context = await browser.newContext({
        viewport: { width: 1440, height: 900 },
        permissions,
        ...profile,
      });
      t.after(() => context.close());
      context.setDefaultTimeout(60_000);
      const allowed = ["blob:", allowLoopback ? "http://127.0.0.1:" : site.url];
      context.on("request", (request) => {
        if (!allowed.some((start) => request.url().startsWith(start))) faults.push(request.url());
      });
      const page = await context.newPage();
      page.on("pageerror", (error) => allowErrors || faults.push(error.message));
      page.on(
        "console",
        (message) => message.type() !== "error" || allowErrors || faults.push(message.text()),
      );
      page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
      await page.goto(url);
      await page.locator(".app").waitFor();
      return page;
    };
    await body(await visit(site.url), visit);
    assert.deepEqual(faults, []);
  });
}

/** Replaces the editor's text through the clipboard. */
export async function paste(page, text) {
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await page.locator(".cm-content[contenteditable=true]").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+v");
}

export const open = (page, path) => page.locator("input[type=file]").first().setInputFiles(path);

export const openText = (page, name, text) =>
  open(page, { name, mimeType: "text/plain", buffer: Buffer.from(text) });

export const button = (page, name) => page.getByRole("button", { name, exact: true });

/** Waits for this verdict, and returns what is said with it. */
export const verdict = (page, expected) => page.locator(`[data-verdict=${expected}]`).innerText();

export const node = (page, id) => page.locator(`.node[data-step="${id}"]`);

export const row = (page, id) => page.locator(".row").filter({ has: page.getByText(id, { exact: true }) });

/** Asserts that `look` comes to give `expected`, since the page answers through its worker. */
export async function eventually(look, expected) {
  for (let tries = 600; ; tries--) {
    try {
      return assert.deepEqual(await look(), expected);
    } catch (error) {
      if (tries === 0) throw error;
      await new Promise((resume) => setTimeout(resume, 50));
    }
  }
}

/** Asserts that the list, the graph, the inspector and the text all come to show this step. */
export function selectedEverywhere(page, id) {
  const look = async () => [
    await page.locator(".row[aria-selected=true] .id").allTextContents(),
    await page.locator(".node.selected").evaluateAll((nodes) => nodes.map((box) => box.dataset.step)),
    await page.locator(".inspector .step-head .id").allTextContents(),
    [(await page.locator(".cm-selected").allTextContents()).join("").split(" ")[1]],
  ];
  return eventually(look, [[id], [id], [id], [id]]);
}

/** Clicks a button, and returns the path of the file that it downloads. */
export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return download.path();
}

/** Returns the link that Share copies. */
export async function share(page) {
  await button(page, "Share").click();
  await button(page, "✓ Copied").waitFor();
  await button(page, "Close").click();
  return page.evaluate(() => navigator.clipboard.readText());
}
