// The download of a Lambdapi package.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";

import { button, downloaded, example, open, openText, pageTest, verdict } from "./harness.js";

pageTest("a proof is saved as a package for Lambdapi", async (page) => {
  await open(page, example("socrates.cpc"));
  await verdict(page, "correct");
  await button(page, "Share").click();
  const archive = await downloaded(page, "Export to Lambdapi");
  const unpacked = (file) => execFileSync("tar", ["-xzOf", archive, `lambdapi/${file}`]).toString();
  assert.match(unpacked("proof.lp"), /^opaque symbol \S+ : Proof false/m);
  assert.match(unpacked("axioms.txt"), /^assumption .*@p1/m);
  assert.match(unpacked("lambdapi.pkg"), /root_path/);
  await page.getByText("lambdapi check lambdapi/proof.lp").waitFor();
});

pageTest("a feature that the export lacks is named with its step, as text", async (page) => {
  await openText(page, "bits.cpc", "(step |<img src=x onerror=alert(1)>| :rule refl :args (#b01))");
  await verdict(page, "correct");
  await button(page, "Share").click();
  await button(page, "Export to Lambdapi").click();
  const refusal = await page.locator(".outcome", { hasText: "no package" }).innerText();
  assert.match(refusal, /step <img src=x onerror=alert\(1\)> needs .*bit-vector/);
});
