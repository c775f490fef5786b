// SAT certificates and cube runs.

import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import {
  button,
  chooseFolder,
  downloaded,
  eventually,
  example,
  inRepository,
  node,
  open,
  openText,
  pageTest,
  paste,
  read,
  row,
  share,
  verdict,
} from "./harness.js";

const FORMULA = read(example("ramsey-3-3-6.cnf"));
const CERTIFICATE = read(example("ramsey-3-3-6.lrat"));

/** @param {Record<string, string | Buffer>} files */
const openAll = (page, files) =>
  open(
    page,
    Object.entries(files).map(([name, bytes]) => ({ name, mimeType: "", buffer: Buffer.from(bytes) })),
  );

function inBinary(text) {
  const bytes = [];
  for (const line of text.trim().split("\n")) {
    const words = line.split(" ");
    const isDeletion = words[1] === "d";
    bytes.push((isDeletion ? "d" : "a").charCodeAt(0));
    for (const number of words.slice(isDeletion ? 2 : 0).map(Number)) {
      let code = 2 * Math.abs(number) + (number < 0 ? 1 : 0);
      for (; code > 127; code >>= 7) bytes.push((code & 127) | 128);
      bytes.push(code);
    }
  }
  return Buffer.from(bytes);
}

/** The example's certificate, after `steps` more, each of which repeats the one before. */
function lengthened(steps) {
  const last = 100 + steps;
  const filler = Array.from({ length: steps }, (_, at) => `${101 + at} -1 -2 -6 0 ${at ? 100 + at : 1} 0\n`);
  return { text: filler.join("") + CERTIFICATE, last };
}

/** Asserts that the list, the graph and the inspector come to show this step, and the text this line. */
function selected(page, id, line) {
  const look = async () => [
    await page.locator(".row[aria-selected=true] .id").allTextContents(),
    await page.locator(".node.selected").evaluateAll((nodes) => nodes.map((box) => box.dataset.step)),
    await page.locator(".inspector .step-head .id").allTextContents(),
    (await page.locator(".cm-selected").allTextContents()).join(""),
  ];
  return eventually(look, [[id], [id], [id], line]);
}

const lineOf = (text, id) => text.split("\n").find((line) => line.startsWith(`${id} `));
const moves = (page) =>
  page.locator(".move").evaluateAll((all) => all.map((it) => it.innerText.split(/\s+/).join(" ")));
const rows = (page) => page.locator(".row .id").allTextContents();
const search = (page, text) => page.getByLabel("Search the steps").fill(text);
const card = (page, name) => page.getByRole("button", { name }).click();

pageTest("the examples show S(3) and R(3,3), and only they fetch the worker", async (page) => {
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url().split("/").at(-1)));
  await page.reload();
  await card(page, "Socrates is mortal");
  await verdict(page, "correct");
  assert.deepEqual(
    fetched.filter((name) => /^sat.*\.(js|wasm)$|lrat$/.test(name)),
    [],
  );

  await button(page, "Examples").click();
  await card(page, "Schur: S(3) = 13");
  await page.locator("[data-verdict=correct]", { hasText: "This shows that S(3) = 13." }).waitFor();
  assert.match(await page.locator(".overview").innerText(), /S\(3\) ≤ 13[^]*S\(3\) ≥ 13[^]*1 4 10 13/);
  await button(page, "Examples").click();
  await card(page, "Ramsey: R(3,3) = 6");
  await page.locator("[data-verdict=correct]", { hasText: "This shows that R(3,3) = 6." }).waitFor();
  await eventually(() => page.locator(".colouring path").count(), 2);
});

pageTest(
  "a failed step shows its trail, whose hints lead to their clauses, and can be mended",
  async (page) => {
    await card(page, "A hint too few");
    await selected(page, "56", "56 -5 0 50 54 40 39 38 17 0");
    assert.deepEqual(await moves(page), [
      "50 -15 gives -15",
      "54 -14 -5 gives -14",
      "40 13 14 15 gives 13",
      "39 11 12 15 not unit",
    ]);
    assert.deepEqual(await page.locator(".move.fault .open").allTextContents(), ["11 12"]);
    await page.locator(".move.fault button").click();
    await selected(page, "39", "11 12 15 0");
    await button(page, "Certificate").click();
    await page.locator(".cm-failure").first().waitFor();
    await paste(page, CERTIFICATE);
    await verdict(page, "correct");
  },
);

pageTest("a RAT candidate that is left out ends the trail", async (page) => {
  await openAll(page, { "f.cnf": "p cnf 3 3\n-1 2 0\n-1 3 0\n2 0\n", "f.lrat": "4 1 0 -1 3 0\n" });
  await selected(page, "4", "4 1 0 -1 3 0");
  assert.equal((await moves(page)).at(-1), "-2 -1 3 left out");
});

pageTest("a stray CR ends no line in the text, as in the checker", async (page) => {
  await openAll(page, { "f.cnf": "p cnf 2 1\n1 2 0\n", "f.lrat": "c one\rline\n2 0 1 0\n" });
  await selected(page, "2", "2 0 1 0");
});

pageTest("a long trail shows its fault first, and its earlier hints on request", async (page) => {
  await openAll(page, { "f.cnf": "p cnf 3 2\n1 2 0\n3 0\n", "f.lrat": `3 0 ${"2 ".repeat(149)}1 0\n` });
  await page.locator(".move.fault").waitFor();
  await button(page, "⋮ 138 earlier hints").click();
  await button(page, "⋮ 38 earlier hints").click();
  await eventually(() => page.locator(".move").count(), 150);
});

pageTest("the used clauses are listed and saved, and literals are searched", async (page) => {
  const formula = "p cnf 3 5\n1 2 0\n3 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
  await openAll(page, { "f.cnf": formula, "f.lrat": "6 2 0 1 3 0\n7 0 6 4 5 0\n" });
  await page.getByText("The refutation uses 4 of 5 clauses.").waitFor();
  assert.equal(read(await downloaded(page, "Save them")), "p cnf 3 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n");
  await button(page, "List them").click();
  await eventually(() => rows(page), ["1", "3", "4", "5"]);
  await search(page, "-1");
  await eventually(() => rows(page), ["3", "5"]);
  await row(page, "3").click();
  await selected(page, "3", "-1 2 0");
  await page.locator(".cm-line", { hasText: "-1 -2 0" }).click();
  await selected(page, "5", "-1 -2 0");
});

pageTest(
  "a binary certificate comes back from a reload, a link and a workspace file",
  async (page, visit) => {
    await openAll(page, { "r.cnf.gz": gzipSync(FORMULA), "r.lrat": inBinary(CERTIFICATE) });
    assert.match(await verdict(page, "correct"), /binary LRAT/);
    await page.reload();
    assert.match(await verdict(page, "correct"), /binary LRAT/);
    await search(page, "56");
    await row(page, "56").click();
    await selected(page, "56", lineOf(CERTIFICATE, 56));
    await selected(await visit(await share(page)), "56", lineOf(CERTIFICATE, 56));
    const other = await visit(page.url());
    await openText(other, "r.eoscope", readFileSync(await downloaded(page, "Save")));
    await selected(other, "56", lineOf(CERTIFICATE, 56));
    assert.match(await verdict(other, "correct"), /binary LRAT/);
    await button(other, "Certificate").click();
    await other.getByText("This file is binary").waitFor();
  },
);

pageTest("files come one at a time, packed or pasted, and give way to Eunoia", async (page) => {
  await openText(page, "r.lrat.gz", gzipSync(inBinary(CERTIFICATE)));
  assert.match(await verdict(page, "unknown"), /Add the formula/);
  await openText(page, "no-ending", FORMULA);
  await verdict(page, "correct");
  await openText(page, "wide.cnf", Buffer.from(`\ufeff${FORMULA}`, "utf16le"));
  await page.getByText("Closed no-ending.").waitFor();
  await verdict(page, "correct");
  await open(page, example("hole.cpc"));
  await verdict(page, "incomplete");
  await page.locator(".cm-line", { hasText: "(step" }).first().waitFor();
  await paste(page, FORMULA);
  assert.match(await verdict(page, "unknown"), /Add a certificate/);
  await openText(page, "r.drat", "-5 0\n0\n");
  await page.locator(".failure[data-kind=drat]", { hasText: "cadical --lrat" }).waitFor();
  await openText(page, "r.lrat.gz", gzipSync(CERTIFICATE));
  await verdict(page, "correct");
  await page.getByLabel("File", { exact: true }).selectOption("r.lrat");
  await button(page, "Undo").click();
  await verdict(page, "rejected");
});

pageTest("a folder is a cube run, whose missing leaf is named and can be added", async (page, visit) => {
  const folder = mkdtempSync(join(tmpdir(), "eoscope-run-"));
  try {
    cpSync(example("run"), folder, { recursive: true });
    writeFileSync(join(folder, "formula.cnf"), FORMULA);
    writeFileSync(join(folder, "leaf1.cnf"), "what `split` wrote is never read");
    rmSync(join(folder, "leaf2.lrat"));
    await chooseFolder(page.locator(".welcome input[webkitdirectory]"), folder);
    assert.match(await verdict(page, "rejected"), /1 of 4 certificates fails: leaf 2\./);
  } finally {
    rmSync(folder, { recursive: true });
  }
  await selected(page, "leaf2", "a 1 -2 0");
  await openText(page, "leaf2.lrat.gz", gzipSync(read(example("run/leaf2.lrat"))));
  assert.match(await verdict(page, "correct"), /3 cubes/);
  await node(page, "leaf3").click();
  await selected(page, "leaf3", "a -1 0");
  await selected(await visit(await share(page)), "leaf3", "a -1 0");
});

pageTest("Files lists the files, removes and adds them, and Rules leads to the steps", async (page) => {
  await card(page, "Ramsey: R(3,3) = 6");
  await verdict(page, "correct");
  await button(page, "Files").click();
  await page.locator(".role", { hasText: "colouring" }).getByRole("button").click();
  await page.locator("[data-verdict]", { hasText: "R(3,3) ≤ 6" }).waitFor();
  await page.locator("dialog input[type=file]").first().setInputFiles(example("schur-3-13.colours"));
  assert.match(await verdict(page, "rejected"), /unsatisfiable, but the colouring fails/);
  await page.locator(".pane.graph").getByRole("button", { name: "Rules" }).click();
  await page.locator(".entry", { hasText: "Reverse unit propagation" }).click();
  await eventually(() => page.locator(".row").first().getAttribute("aria-setsize"), "25");
});

pageTest("a failure late in a long certificate is found, and shared as a slice", async (page, visit) => {
  const { text, last } = lengthened(100_000);
  const wrong = `${last} -1 0 1 0`;
  await openAll(page, { "r.cnf": FORMULA, "long.lrat": inBinary(text.replace(lineOf(text, last), wrong)) });
  await selected(page, `${last}`, wrong);
  const other = await visit(await share(page));
  await other.getByText("This is a slice").waitFor();
  await eventually(() => moves(other), await moves(page));
});

pageTest("a long check shows its progress, and is cancelled", async (page) => {
  // Gzip members may follow each other, so a small file holds gigabytes of deletions.
  const member = gzipSync(inBinary("1 d 99 0\n".repeat(1_000_000)));
  await openAll(page, { "r.cnf": FORMULA, "long.lrat.gz": Buffer.concat(Array(5000).fill(member)) });
  await page.waitForFunction(() => document.querySelector("progress")?.value > 0);
  await button(page, "Cancel").click();
  await page.getByText("Cancelled").waitFor();
  await open(page, example("ramsey-3-3-6.lrat"));
  await verdict(page, "correct");
});

pageTest("the stored formats open as in their fixtures", async (page, visit) => {
  const fixture = (name) => read(inRepository(`tests/fixtures/formats/${name}`));
  await openText(page, "kept.eoscope", fixture("workspace-1-lrat.json"));
  await selected(page, "7", "7 2 0 1 3 0");
  await selected(await visit(`${page.url()}#${fixture("link-1-lrat.txt").trim()}`), "7", "7 2 0 1 3 0");
});

pageTest(
  "at phone width a trail fits, and the name of a file stays text",
  async (page) => {
    const name = "<img src=x onerror=alert(1)>.lrat";
    await openAll(page, { "r.cnf": FORMULA, [name]: read(example("wrong-hint.lrat")) });
    await page.locator(".move.fault").waitFor();
    assert.ok((await page.locator(".inspector .failure").innerText()).includes(name));
    const overflow = (body) => body.scrollWidth - body.clientWidth;
    assert.equal(await page.locator(".inspector .body").evaluate(overflow), 0);
  },
  { viewport: { width: 375, height: 700 } },
);
