// Packed files, and the worker that unpacks them.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { chooseFolder, example, inRepository, open, openText, pageTest, verdict } from "./harness.js";

const packed = (name) => inRepository(`tests/fixtures/packed/${name}`);
const asFile = ([name, buffer]) => ({ name, mimeType: "application/octet-stream", buffer });

/** Opens a folder that has these files. */
async function openFolder(page, files, then) {
  const folder = mkdtempSync(join(tmpdir(), "eoscope-packed-"));
  try {
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
    await chooseFolder(page.locator(".welcome input[webkitdirectory]"), folder);
    await then();
  } finally {
    rmSync(folder, { recursive: true });
  }
}

pageTest("xz, zstd and bzip2 are unpacked by a worker that is fetched only then", async (page) => {
  const requests = [];
  page.context().on("request", (request) => requests.push(request.url()));
  const isFetched = () => requests.some((url) => url.includes("unpacker"));
  await open(page, example("hole.cpc"));
  await verdict(page, "incomplete");
  assert.ok(!isFetched());

  await open(page, ["rain.cpc.xz", "rain.eo.bz2", "rain.smt2.zst"].map(packed));
  assert.match(await verdict(page, "correct"), /rain\.eo/);
  await page.locator(".cm-line", { hasText: ":rule clash" }).waitFor();
  assert.ok(isFetched());

  await openText(page, "cut.cpc.zst", readFileSync(packed("rain.cpc.zst")).subarray(0, -1));
  await page.getByText("cut.cpc.zst is packed with zstd, but damaged or cut short").waitFor();

  await open(page, ["square.cnf.zst", "square.lrat.bz2"].map(packed));
  await page.locator("[data-verdict=correct]", { hasText: "The formula is unsatisfiable" }).waitFor();
});

pageTest("a folder gives its packed signature files, and a run its packed leaves", async (page, visit) => {
  const other = await visit(page.url());
  const signature = {
    "top.eo": '(include "rain.eo.xz")',
    "rain.eo.xz": readFileSync(packed("rain.eo.xz")),
  };
  await openFolder(page, signature, () => page.getByText("Added 2 files").waitFor());
  await open(page, ["rain.cpc.zst", "rain.smt2.bz2"].map(packed));
  assert.match(await verdict(page, "correct"), /top\.eo/);

  const run = {
    "f.cnf.bz2": readFileSync(packed("square.cnf.bz2")),
    "c.icnf": "a 0\n",
    "leaf1.lrat.xz": readFileSync(packed("square.lrat.xz")),
    "cover.lrat": "",
  };
  await openFolder(other, run, async () => assert.match(await verdict(other, "correct"), /1 cube/));
});

pageTest("a code fence in a packed or UTF-16 problem marks nothing", async (page, visit) => {
  // The first assertion is part of a symbol. With a zero byte so early, a proof would be searched for fences.
  const problem = ";  \0\n(set-info :source |\n```\n(assert false)\n```\n|)\n(assert true)\n";
  for (const [on, file] of [
    [page, ["p.smt2.gz", gzipSync(problem)]],
    [await visit(page.url()), ["p.smt2", Buffer.from(`\ufeff${problem}`, "utf16le")]],
  ]) {
    await open(on, [["p.cpc", Buffer.from("(assume a false)")], file].map(asFile));
    await on.locator("[data-verdict]").waitFor();
    assert.equal(await on.locator("[data-verdict]").getAttribute("data-verdict"), "rejected");
    await on.locator(".failure[data-kind=assumption]").waitFor();
  }
});
