// Measures, in each lesson, the time from a keystroke to the frame that shows its diagnostics.
// Usage: node tests/browser/time-diagnostics.js

import { launch, serve } from "./browser.js";

const ROUNDS = 10;

/** Runs in the page: after the next key, `window.timed` gives the time until the marks change. */
function watch() {
  const marks = () => [...document.querySelectorAll(".cm-finding")].map((mark) => mark.textContent).join();
  const before = marks();
  window.timed = new Promise((resume, fail) => {
    let pressed;
    addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true, capture: true });
    setTimeout(() => fail(new Error("the diagnostics did not change")), 30_000);
    const watcher = new MutationObserver(() => {
      if (marks() === before) return;
      watcher.disconnect();
      requestAnimationFrame(() => setTimeout(() => resume(performance.now() - pressed)));
    });
    watcher.observe(document.body, { subtree: true, childList: true });
  });
}

function report(name, times) {
  times.sort((a, b) => a - b);
  const [median, high, worst] = [0.5, 0.95, 1].map((part) =>
    Math.round(times[Math.ceil(part * times.length) - 1]),
  );
  console.log(
    `${name}: median ${median} ms, 95th percentile ${high} ms, worst ${worst} ms of ${times.length}`,
  );
}

const [browser, site] = await Promise.all([launch(), serve()]);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(`${site.url}#learn`);
  await page.locator("[data-solved]").waitFor();
  const addresses = await page.locator(".lesson option").evaluateAll((all) => all.map(({ value }) => value));
  const all = [];
  for (const address of addresses) {
    await page.goto(`${site.url}#${address}`);
    await page.locator(`.course:has(option[value="${address}"]:checked) [data-solved]`).waitFor();
    await page.locator(".answer .cm-content").focus();
    await page.keyboard.press("ControlOrMeta+End");
    const times = [];
    // At the end of the text, so that all of it is loaded and linted before the slip is met.
    for (const key of Array(ROUNDS).fill(["(", "Backspace"]).flat()) {
      await page.waitForTimeout(150);
      await page.evaluate(watch);
      await page.keyboard.press(key);
      times.push(await page.evaluate(() => window.timed));
    }
    report(address, times);
    all.push(...times);
  }
  report("all lessons", all);
} finally {
  await browser.close();
  site.close();
}
