// What the browser keeps.

import assert from "node:assert/strict";

import {
  button,
  eventually,
  example,
  fixture,
  inRepository,
  open,
  pageTest,
  read,
  verdict,
} from "./harness.js";

/** Puts a record into the page's store, with each `content` as a blob. */
function plant(page, json) {
  return page.evaluate(async (text) => {
    const record = JSON.parse(text, (key, value) => (key === "content" ? new Blob([value]) : value));
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open("eoscope"));
    await done(database.transaction("work", "readwrite").objectStore("work").put(record, "own"));
  }, json);
}

pageTest("a record of version 1 is restored, and one of a later version is reported", async (page) => {
  const record = read(inRepository("web/tests/fixtures/saved-1.json"));
  await plant(page, record);
  await page.reload();
  assert.match(await verdict(page, "correct"), /custom signature: logic\.eo/);
  await plant(page, JSON.stringify({ version: 2 }));
  await page.reload();
  await page.getByText("another version of eoscope wrote it").waitFor();
});

pageTest("a full store gives a message and loses nothing on screen", async (page) => {
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });
  await open(page, example("socrates.cpc"));
  assert.match(await page.getByRole("alert").innerText(), /could not store your work \(QuotaExceededError\)/);
  await verdict(page, "correct");
  await page.locator(".cm-line", { hasText: "(step @p15 " }).waitFor();
});

pageTest("the theme is kept as in its fixture", async (page) => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await button(page, "Switch between light and dark").click();
  const dark = await background();
  assert.notEqual(dark, light);
  assert.deepEqual(
    await page.evaluate(() => ({ ...localStorage })),
    JSON.parse(read(fixture("theme-1.json"))),
  );
  await page.reload();
  await eventually(background, dark);
});
