// Times the page on each proof, in a fresh profile in which the page has been open for three seconds.
// Usage: node tests/browser/time-checks.js [--edit] PROOF...
// Prints the file, the seconds from opening it to its verdict, and the verdict, separated by tabs. With --edit, the
// last step but a hundred then gets another rule, and the seconds from that keystroke and the new verdict follow.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";

import { launch, serve } from "./browser.js";

const IDLE = 3000;

/** Runs in the page: notes the seconds from the next event of this type to the verdict that follows it. */
function timeFrom(type) {
  window.timed = new Promise((done, fail) => {
    const watch = ({ timeStamp }) => {
      const before = document.querySelector("[data-verdict]");
      const watcher = new MutationObserver(() => {
        const ending = document.querySelector("[data-verdict], .verdict.stopped");
        if (!ending || ending === before) return;
        watcher.disconnect();
        if (!ending.dataset.verdict) fail(new Error(ending.textContent));
        done([((performance.now() - timeStamp) / 1000).toFixed(3), ending.dataset.verdict]);
      });
      watcher.observe(document.body, { subtree: true, childList: true, attributes: true });
    };
    window.addEventListener(type, watch, { capture: true, once: true });
  });
}

async function edit(page, proof) {
  const lines = readFileSync(proof, "latin1").split("\n");
  const line = lines.flatMap((text, at) => (text.startsWith("(step ") ? [at] : [])).at(-101);
  await page.locator(".cm-selected").first().waitFor();
  await page.locator(".cm-content").first().focus();
  await page.keyboard.press("Control+Alt+g");
  await page.locator(".cm-panel input").fill(`${line + 1}:${lines[line].indexOf(":rule ") + 6}`);
  await page.keyboard.press("Enter");
  await page.waitForTimeout(IDLE);
  await page.evaluate(timeFrom, "keydown");
  await page.keyboard.press("Delete");
  return page.evaluate(() => window.timed);
}

const { values, positionals } = parseArgs({ options: { edit: { type: "boolean" } }, allowPositionals: true });
if (positionals.length === 0) {
  console.error("Usage: node tests/browser/time-checks.js [--edit] PROOF...");
  process.exit(2);
}
const [browser, site] = await Promise.all([launch(), serve()]);
try {
  for (const proof of positionals) {
    const page = await browser.newPage();
    await page.goto(site.url);
    await page.locator("input[type=file]").first().waitFor({ state: "attached" });
    await page.waitForTimeout(IDLE);
    await page.evaluate(timeFrom, "change");
    await page.locator("input[type=file]").first().setInputFiles(proof);
    const first = await page.evaluate(() => window.timed);
    console.log([proof, ...first, ...(values.edit ? await edit(page, proof) : [])].join("\t"));
    await page.close();
  }
} finally {
  await browser.close();
  site.close();
}
