// Times the checker in Chromium's worker, each proof in a fresh profile.
// Usage: node tests/browser/time-checks.js PROOF...
// Prints the file, the seconds and the verdict, separated by tabs. The time includes loading the
// signature. It excludes starting the worker, its rehearsal, and reading the file into it.

import { launch, serve } from "./browser.js";

const proofs = process.argv.slice(2);
if (proofs.length === 0) {
  console.error("Usage: node tests/browser/time-checks.js PROOF...");
  process.exit(2);
}
const [browser, site] = await Promise.all([launch(), serve()]);
try {
  for (const proof of proofs) {
    const page = await browser.newPage();
    await page.goto(site.url);
    await page.locator("input[type=file]").first().setInputFiles(proof);
    const ending = page.locator("[data-verdict], .verdict.stopped, .notice");
    await ending.waitFor({ timeout: 0 });
    const { verdict, millis } = await ending.evaluate((element) => ({ ...element.dataset }));
    if (verdict) {
      console.log([proof, (millis / 1000).toFixed(3), verdict].join("\t"));
    } else {
      console.error(`${proof}: ${(await ending.innerText()).replace(/\s+/g, " ")}`);
      process.exitCode = 1;
    }
    await page.close();
  }
} finally {
  await browser.close();
  site.close();
}
