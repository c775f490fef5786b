// Getting a proof into the page, and a verdict out of it.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";

import {
  button,
  eventually,
  example,
  fixture,
  inRepository,
  open,
  openText,
  pageTest,
  paste,
  read,
  row,
  verdict,
} from "./harness.js";

pageTest("a pasted proof is correct, and a damaged one rejected at its place", async (page) => {
  assert.equal(await page.locator("[data-verdict]").count(), 0);
  await paste(page, read(example("congruence.cpc")));
  assert.match(await verdict(page, "correct"), /22 steps[^]*built-in signature: cpc/);
  assert.equal(await row(page, "@p26").locator(".formula").innerText(), "false");

  await paste(page, read(example("wrong-premise.cpc")));
  assert.match(await verdict(page, "rejected"), /1 failure/);
  await page.locator(".cm-line", { has: page.locator(".cm-failure"), hasText: "(step @p18 " }).waitFor();
  assert.equal(await page.locator(".row.failed .id").innerText(), "@p18");
});

pageTest("a proof pasted outside the editor is checked", async (page) => {
  await page.evaluate((text) => navigator.clipboard.writeText(text), read(example("hole.cpc")));
  await page.keyboard.press("ControlOrMeta+v");
  assert.match(await verdict(page, "incomplete"), /1 step taken on trust; the conclusion rests on 1/);
});

pageTest("the first file input opens a proof, and only the rows in sight exist", async (page) => {
  await open(page, example("pigeons.cpc"));
  assert.match(await verdict(page, "correct"), /1,049 steps/);
  await page.locator(".row[aria-selected=true]", { hasText: "false" }).waitFor();
  assert.ok((await page.locator(".row").count()) < 100);
  assert.equal(await row(page, "@p1").count(), 0);
  await page.locator(".rows").evaluate((list) => list.scrollTo(0, 0));
  assert.match(await row(page, "@p1").innerText(), /assume\s+\(or p0h0 /);
});

pageTest("a file dropped on the editor replaces its text", async (page) => {
  await open(page, example("hole.cpc"));
  await verdict(page, "incomplete");
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "dropped.cpc"));
      return transfer;
    },
    read(example("swap.cpc")),
  );
  await page.locator(".cm-content").dispatchEvent("drop", { dataTransfer });
  await verdict(page, "correct");
  assert.equal(await page.getByLabel("File", { exact: true }).inputValue(), "dropped.cpc");
  await button(page, "Undo").click();
  await verdict(page, "incomplete");
});

pageTest("an example opens from the first screen", async (page) => {
  await page.getByRole("button", { name: "A logic of your own" }).click();
  assert.match(await verdict(page, "correct"), /custom signature: deduction\.eo/);
});

pageTest("an error is marked at its character, after wide characters and CRLF", async (page) => {
  const text = "(declare-const |𝔸é| Bool)\r\n(assume a (and |𝔸é| missing))\r\n";
  await openText(page, "wide.cpc", text);
  await verdict(page, "rejected");
  await eventually(() => page.locator(".cm-failure").allTextContents(), ["missing"]);
  assert.match(await page.locator(".inspector .failure").innerText(), /wide\.cpc:2:21/);
});

pageTest("a bare CR ends a line in the text as it does in the checker", async (page) => {
  await openText(page, "old.cpc", "; a proof\r(assume a true)\r(assume b missing)\r");
  await verdict(page, "rejected");
  await eventually(() => page.locator(".cm-failure").allTextContents(), ["missing"]);
  await page.locator(".cm-line", { hasText: "(assume a" }).click();
  await eventually(() => page.locator(".step-head .id").allTextContents(), ["a"]);
});

pageTest("a proof that is incomplete without a trusted step says why", async (page) => {
  await openText(page, "heap.cpc", "(assume a (wand true true))\n(assume b false)");
  assert.match(await verdict(page, "incomplete"), /Incomplete\s+The steps check, .* hold for wand/);
  await page.locator(".warning", { hasText: "heap.cpc:1:1" }).waitFor();
});

pageTest("gzip and UTF-16 are shown as the text that they hold", async (page) => {
  const text = read(example("wrong-name.cpc"));
  for (const [name, bytes] of [
    ["a.cpc.gz", gzipSync(text)],
    ["b.cpc", Buffer.from(`\ufeff${text}`, "utf16le")],
  ]) {
    await openText(page, name, bytes);
    await page.locator(".failure", { hasText: `${name.slice(0, 5)}:` }).waitFor();
    await eventually(() => page.locator(".cm-failure").allTextContents(), ["implies_elin"]);
  }
});

pageTest("an endless program can be cancelled, and the next proof is checked", async (page) => {
  await button(page, "Signature").click();
  await page.getByLabel("Lift the limits").check();
  await button(page, "Close").click();
  await paste(page, read(fixture("endless.proof")));
  await page.getByRole("progressbar").waitFor();
  const [worker] = page.workers();
  await Promise.all([worker.waitForEvent("close"), button(page, "Cancel").click()]);
  await page.getByText("Cancelled").waitFor();
  assert.equal(await page.locator("[data-verdict]").count(), 0);
  await paste(page, read(example("socrates.cpc")));
  await verdict(page, "correct");
});

pageTest(
  "the page survives its worker dying",
  async (page) => {
    const trap = `new BroadcastChannel("trap").onmessage = () => reportError(new WebAssembly.RuntimeError("unreachable"));`;
    const body = `${trap}\n${read(inRepository("dist/start-worker.js"))}`;
    await page.context().route("**/start-worker.js", (route) => route.fulfill({ body, contentType: "text/javascript" }));
    await page.reload();
    await open(page, example("socrates.cpc"));
    await verdict(page, "correct");
    await page.evaluate(() => new BroadcastChannel("trap").postMessage(""));
    await page.getByText(/out of memory.*Your text is safe/).waitFor();
    assert.equal(await page.locator("[data-verdict]").count(), 0);
    await button(page, "Check again").click();
    await verdict(page, "correct");
  },
  { allowErrors: true },
);

pageTest(
  "a worker that cannot be loaded is reported",
  async (page) => {
    await page.context().route("**/worker_bg.wasm", (route) => route.fulfill({ status: 404 }));
    await page.reload();
    await open(page, example("socrates.cpc"));
    await page.getByText("The checker stopped").waitFor();
    await page.context().unrouteAll();
    await button(page, "Check again").click();
    assert.match(await verdict(page, "correct"), /11 steps/);
  },
  { allowErrors: true },
);
