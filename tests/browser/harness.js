// Serves dist/ on loopback and drives it in a headless browser.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";

import { chosen, launch, serve } from "./browser.js";

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const example = (name) => inRepository(`public/examples/${name}`);
export const fixture = (name) => inRepository(`tests/browser/fixtures/${name}`);
export const read = (path) => readFileSync(path, "utf8");

/** How many milliseconds to wait for the page. Less makes a failing test fail sooner. */
const PATIENCE = Number(process.env.EOSCOPE_PATIENCE ?? 60_000);

/** What Firefox reports if a reload cuts off a worker that is still loading. */
const CUT_OFF = /^error loading dynamically imported module/;

const downloads = mkdtempSync(join(tmpdir(), "eoscope-downloads-"));
let browser, site;
before(async () => {
  [browser, site] = await Promise.all([launch(chosen, downloads), serve()]);
});
after(async () => {
  await browser?.close();
  site?.close();
  rmSync(downloads, { recursive: true });
});

/** Runs in the page. A brief notice then stays until a test ends it, however slow the machine is. */
function holdNotices() {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(".notice { animation-play-state: paused !important }");
  document.adoptedStyleSheets = [sheet];
}

/** Runs in the page. Most tests look at the graph and at S-expressions, as a user does who has once chosen those. */
function chooseGraphAndExactTerms() {
  if (location.protocol !== "http:") return;
  for (const name of ["exact", "opens-on-graph"]) localStorage.setItem(`eoscope/1/${name}`, "true");
}

export async function newTab(context, url) {
  const page = await context.newPage();
  await page.goto(url);
  await page.locator(".app").waitFor();
  return page;
}

/**
 * A test that gets the page in a fresh profile, and `visit` to open a URL in another. It also fails
 * on an uncaught error, on an alert, and on any request that leaves the site.
 */
export function pageTest(name, body, { allowErrors = false, allowLoopback = false, isNewcomer = false, ...profile } = {}) {
  test(name, async (t) => {
    const faults = [];
    const visit = async (url) => {
      const permissions = chosen === "chromium" ? ["clipboard-read", "clipboard-write"] : [];
      const context = await browser.newContext({
        viewport: { width: 1440, height: 900 },
        permissions,
        ...profile,
      });
      t.after(() => context.close());
      context.setDefaultTimeout(PATIENCE);
      await context.addInitScript(holdNotices);
      if (!isNewcomer) await context.addInitScript(chooseGraphAndExactTerms);
      const allowed = ["blob:", allowLoopback ? "http://127.0.0.1:" : site.url];
      context.on("request", (request) => {
        if (!allowed.some((start) => request.url().startsWith(start))) faults.push(request.url());
      });
      context.on("page", (page) => {
        page.on("pageerror", ({ message }) => allowErrors || CUT_OFF.test(message) || faults.push(message));
        page.on(
          "console",
          (message) => message.type() !== "error" || allowErrors || faults.push(message.text()),
        );
        page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
      });
      return newTab(context, url);
    };
    await body(await visit(site.url), visit);
    assert.deepEqual(faults, []);
  });
}

/** Follows a link within the page. In Firefox, `goto` may wait for such a one for ever. */
export const follow = (page, url) => page.evaluate((href) => location.assign(href), url);

export const copy = (page, text) => page.evaluate((copied) => navigator.clipboard.writeText(copied), text);

/** Replaces the editor's text through the clipboard. */
export async function paste(page, text, pane = ".pane.text") {
  await copy(page, text);
  await page.locator(`${pane} .cm-content[contenteditable=true]`).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+v");
}

export const open = (page, path) => page.locator("input[type=file]").first().setInputFiles(path);

export const openText = (page, name, text) =>
  open(page, { name, mimeType: "text/plain", buffer: Buffer.from(text) });

/** Gives a folder to a file input. Playwright cannot in Firefox, so there the input gets what the browser would make. */
export function chooseFolder(input, folder) {
  if (chosen !== "firefox") return input.setInputFiles(folder);
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  const files = paths.map((path) => [`${basename(folder)}/${path}`, [...readFileSync(join(folder, path))]]);
  return input.evaluate((element, all) => {
    const transfer = new DataTransfer();
    for (const [path, bytes] of all) {
      const file = new File([new Uint8Array(bytes)], path.split("/").at(-1));
      transfer.items.add(Object.defineProperty(file, "webkitRelativePath", { value: path }));
    }
    element.files = transfer.files;
    element.dispatchEvent(new Event("change", { bubbles: true }));
  }, files);
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });

/** The name of the file in the text pane. */
export const fileName = (page) => page.getByLabel("File", { exact: true }).inputValue();

/** Waits for this verdict, and returns what is said with it. */
export const verdict = (page, expected) => page.locator(`[data-verdict=${expected}]`).innerText();

export const node = (page, id) => page.locator(`.node[data-step="${id}"]`);

export const row = (page, id) => page.locator(".row").filter({ has: page.getByText(id, { exact: true }) });

/** Asserts that `look` comes to give `expected`, since the page answers through its worker. */
export async function eventually(look, expected) {
  for (let tries = PATIENCE / 100; ; tries--) {
    try {
      return assert.deepEqual(await look(), expected);
    } catch (error) {
      if (tries <= 0) throw error;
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
  if (chosen === "firefox") {
    // Playwright hears of no download there. The file is empty until it is complete.
    const earlier = readdirSync(downloads);
    const isComplete = (file) => !file.endsWith(".part") && statSync(join(downloads, file)).size > 0;
    const saved = () => readdirSync(downloads).find((file) => !earlier.includes(file) && isComplete(file));
    await button(page, name).click();
    await eventually(() => Boolean(saved()), true);
    return join(downloads, saved());
  }
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return download.path();
}

// In Firefox, Playwright can neither touch nor click twice.
export const tap = (locator) => (chosen === "firefox" ? locator.click() : locator.tap());
export const doubleClick = (locator) =>
  chosen === "firefox" ? locator.dispatchEvent("dblclick") : locator.dblclick();

/** Returns the link that Share copies. */
export async function share(page) {
  await button(page, "Share").click();
  await button(page, "✓ Copied").waitFor();
  await button(page, "Close").click();
  return page.evaluate(() => navigator.clipboard.readText());
}
