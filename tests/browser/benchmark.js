// Measures how responsive the built page stays with a large proof.
// Usage: node tests/browser/benchmark.js [--slowdown=FACTOR] PROOF, or FORMULA CERTIFICATE

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";

import { launch, serve } from "./browser.js";

const ROUNDS = 30;

/** Runs in the page: for each kind of action, the times from doing it to the frame that shows it. */
async function interact(rounds) {
  const one = (selector) => document.querySelector(selector);
  const all = (selector) => [...document.querySelectorAll(selector)];
  // The most urgent task after a frame's callbacks is the first thing to run once that frame is painted.
  const urgently = (act) => window.scheduler.postTask(act, { priority: "user-blocking" });
  const painted = () => new Promise((resume) => requestAnimationFrame(() => urgently(resume)));
  const click = (element) => element.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  const times = { scroll: [], select: [], unfold: [] };
  const time = async (kind, act, isDone) => {
    await new Promise((resume) => setTimeout(resume, 100));
    const start = performance.now();
    await new Promise((resume, fail) => {
      setTimeout(() => fail(new Error(`no answer to ${kind}`)), 30_000);
      const watcher = new MutationObserver(() => isDone() && resume(watcher.disconnect()));
      watcher.observe(document.body, { subtree: true, childList: true, attributes: true });
      act();
    });
    await painted();
    times[kind].push(performance.now() - start);
  };

  const drawn = () => String(all(".node").map((node) => node.dataset.step));
  const list = one(".rows");
  if (list.scrollHeight < rounds * 2 * list.clientHeight)
    throw new Error("the proof is too small to scroll in");
  const rowAt = (top) => all(".row").find((row) => Math.abs(parseFloat(row.style.top) - top) < 26);
  for (let round = 1; round <= rounds; round++) {
    // Steps of the golden ratio land all over the list, and never twice near one place.
    const top = Math.floor(((round * 0.618034) % 1) * (list.scrollHeight - list.clientHeight));
    await time(
      "scroll",
      () => list.scrollTo(0, top),
      () => rowAt(top + 100),
    );
    const row = rowAt(top + 100);
    const id = row.querySelector(".id").textContent;
    const isSelected = () =>
      one(".node.selected")?.dataset.step === id &&
      one(".step-head .id")?.textContent === id &&
      all(".cm-selected").some((mark) => ` ${mark.closest(".cm-line").textContent}`.includes(` ${id} `));
    await time("select", () => click(row), isSelected);
    for (let again = 0; again < 3 && one(".handle"); again++) {
      const before = drawn();
      await time(
        "unfold",
        () => click(one(".handle")),
        () => drawn() !== before,
      );
    }
  }
  return times;
}

/**
 * Starts a trace, and returns a function that ends it and describes the main thread's longest task.
 * On a busy machine only the processor time says anything about the page.
 */
async function watchTasks(browser, page) {
  await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
  return async () => {
    const events = JSON.parse(await browser.stopTracing()).traceEvents;
    const thread = ({ pid, tid }) => `${pid}:${tid}`;
    const main = new Set(events.filter((event) => event.args?.name === "CrRendererMain").map(thread));
    const tasks = events.filter((event) => event.name === "RunTask" && main.has(thread(event)));
    if (tasks.length === 0) throw new Error("the trace has no tasks of the main thread");
    const most = (field) =>
      Math.round(tasks.reduce((max, task) => Math.max(max, task[field] ?? 0), 0) / 1000);
    return `${most("dur")} ms on the clock, ${most("tdur")} ms of processor time`;
  };
}

/** The gzipped size of the files at these paths in dist/. */
function downloadSize(paths) {
  const dist = new URL("../../dist/", import.meta.url);
  return paths.reduce((sum, path) => sum + gzipSync(readFileSync(new URL(path, dist))).length, 0);
}

const options = { slowdown: { type: "string", default: "1" } };
const { values, positionals: files } = parseArgs({ options, allowPositionals: true });
const rate = Number(values.slowdown);
if (files.length === 0 || !(rate >= 1)) {
  console.error("Usage: node tests/browser/benchmark.js [--slowdown=FACTOR] PROOF, or FORMULA CERTIFICATE");
  process.exit(2);
}
const [browser, site] = await Promise.all([launch(), serve()]);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const requested = new Set();
  page.on("request", (request) => {
    if (request.url().startsWith(site.url))
      requested.add(request.url().slice(site.url.length) || "index.html");
  });
  await page.goto(site.url);
  await page.locator(".cm-placeholder", { hasText: "Paste" }).waitFor();
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setCPUThrottlingRate", { rate });
  const longest = await watchTasks(browser, page);
  const start = performance.now();
  await page.locator("input[type=file]").first().setInputFiles(files);
  const verdict = await page.locator("[data-verdict]").innerText({ timeout: 0 });
  const downloaded = [...requested];
  console.log(verdict.replace(/\s+/g, " "));
  console.log(`from opening to the verdict: ${Math.round(performance.now() - start)} ms`);
  const decided = performance.now();
  if ((await page.locator("main").getAttribute("data-middle")) === "outline") {
    await page.locator(".outline .line").first().waitFor();
    console.log(`from the verdict to the outline: ${Math.round(performance.now() - decided)} ms`);
    await page.locator(".pane.outline").getByRole("button", { name: "Graph" }).click();
  }
  await page.locator(".cm-selected").first().waitFor();
  await page.locator(".node.selected").waitFor();
  await page.locator(".row[aria-selected=true]").waitFor();
  console.log(`longest main-thread task until all panes are filled: ${await longest()}`);

  // Tracing slows the page down, so answers are timed without it.
  for (const [kind, times] of Object.entries(await page.evaluate(interact, ROUNDS))) {
    times.sort((a, b) => a - b);
    const [median, worst] = [times[times.length >> 1], times.at(-1)].map(Math.round);
    console.log(`${kind}: median ${median} ms, worst ${worst} ms of ${times.length}`);
  }
  const longestLater = await watchTasks(browser, page);
  await page.evaluate(interact, ROUNDS);
  console.log(`longest main-thread task when all that is done again: ${await longestLater()}`);
  console.log(`download before the first check: ${Math.round(downloadSize(downloaded) / 1000)} kB gzipped`);
} finally {
  await browser.close();
  site.close();
}
