// Times a first visit over a slow line, in Chromium: until the page takes a proof, and until its verdict.
// Usage: node tests/browser/time-first-visit.js PROOF

import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

import { launch, serve } from "./browser.js";

const BYTES_PER_MILLI = 1_600_000 / 8 / 1000;
const ROUND_TRIP_MILLIS = 150;
const PACKET = 1460;

/** One slow line for all connections. The browser's own throttling leaves out what a worker fetches. */
async function slowLine(port) {
  let freeAt = 0;
  const line = createServer(async (browser) => {
    const site = connect(port, "127.0.0.1");
    browser.on("error", () => site.destroy()).on("close", () => site.destroy());
    let delay = 2 * ROUND_TRIP_MILLIS;
    browser.on("data", (request) => {
      setTimeout(() => site.write(request), delay);
      delay = ROUND_TRIP_MILLIS;
    });
    try {
      for await (const chunk of site)
        for (let at = 0; at < chunk.length; at += 4 * PACKET) {
          const packets = chunk.subarray(at, at + 4 * PACKET);
          freeAt = Math.max(freeAt, performance.now()) + packets.length / BYTES_PER_MILLI;
          await sleep(freeAt - performance.now());
          browser.write(packets);
        }
    } catch {
      // The browser has hung up.
    }
    browser.end();
  });
  await new Promise((listening) => line.listen(0, "127.0.0.1", listening));
  return line;
}

if (process.argv.length !== 3) {
  console.error("Usage: node tests/browser/time-first-visit.js PROOF");
  process.exit(2);
}
const [browser, site] = await Promise.all([launch(), serve()]);
const url = new URL(site.url);
const line = await slowLine(Number(url.port));
url.port = line.address().port;
try {
  const page = await browser.newPage();
  const start = performance.now();
  const report = (what) => console.log(`${what}: ${Math.round(performance.now() - start)} ms`);
  await page.goto(url.href, { waitUntil: "commit" });
  await page.locator("#splash textarea").fill(readFileSync(process.argv[2], "utf8"));
  report("the page has taken the proof");
  report(await page.locator("[data-verdict]").getAttribute("data-verdict"));
} finally {
  await browser.close();
  line.close();
  site.close();
}
