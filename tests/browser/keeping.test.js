// What the browser keeps.

import assert from "node:assert/strict";

import {
  button,
  eventually,
  example,
  fileName,
  fixture,
  inRepository,
  newTab,
  open,
  pageTest,
  read,
  selectedEverywhere,
  verdict,
} from "./harness.js";

/** Puts a record into the page's store, with each text as a blob. */
function plant(page, json, key = "own") {
  const put = async ([text, under]) => {
    const record = JSON.parse(text, (name, value) => (/^(content|answer)$/.test(name) ? new Blob([value]) : value));
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const opening = indexedDB.open("eoscope");
    opening.onupgradeneeded = () => opening.result.createObjectStore("work");
    const database = await done(opening);
    await done(database.transaction("work", "readwrite").objectStore("work").put(record, under));
  };
  return page.evaluate(put, [json, key]);
}

/** How many records the store has. It answers after every write that was begun before. */
const records = (page) =>
  page.evaluate(async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    return done((await done(indexedDB.open("eoscope"))).transaction("work").objectStore("work").count());
  });

async function reloadsTo(page, name) {
  await records(page);
  await page.reload();
  await page.locator("[data-verdict]").waitFor();
  assert.equal(await fileName(page), name);
}

async function opens(page, name) {
  await open(page, example(name));
  await eventually(() => fileName(page), name);
}

pageTest("two tabs each keep their own work, and a new tab starts with the latest", async (page) => {
  await opens(page, "socrates.cpc");
  const second = await newTab(page.context(), page.url());
  await verdict(second, "correct");
  await opens(second, "hole.cpc");
  await reloadsTo(page, "socrates.cpc");
  await opens(page, "wrong-name.cpc");
  await reloadsTo(second, "hole.cpc");
  await reloadsTo(page, "wrong-name.cpc");
  await eventually(() => records(page), 2);
  await verdict(await newTab(page.context(), page.url()), "rejected");
});

pageTest("a tab that has changed nothing keeps what it shows, as does the original of a copy", async (page) => {
  await opens(page, "socrates.cpc");
  const onlooker = await newTab(page.context(), page.url());
  await verdict(onlooker, "correct");
  await opens(page, "hole.cpc");
  await eventually(() => records(page), 2);
  await reloadsTo(onlooker, "socrates.cpc");

  // A tab that is duplicated inherits what the first remembers.
  const twin = await newTab(page.context(), page.url());
  await twin.evaluate((items) => Object.assign(sessionStorage, items), await page.evaluate(() => ({ ...sessionStorage })));
  await reloadsTo(twin, "hole.cpc");
  await opens(twin, "swap.cpc");
  await reloadsTo(twin, "swap.cpc");
  await eventually(() => records(page), 3);
  await reloadsTo(page, "hole.cpc");
});

pageTest("the work of a closed tab is offered on the first screen, until it is forgotten", async (page) => {
  const closed = await newTab(page.context(), page.url());
  await opens(closed, "hole.cpc");
  await records(closed);
  await closed.close();
  await opens(page, "swap.cpc");
  await button(page, "New").click();
  await page.locator(".others .card", { hasText: "hole.cpc" }).click();
  await verdict(page, "incomplete");
  await button(page, "New").click();
  await button(page, "Forget the closed ones").click();
  await eventually(() => page.locator(".others").count(), 0);
  assert.equal(await records(page), 1);
});

pageTest("two tabs keep their own answers to a lesson, after one from before there were copies", async (page) => {
  const answer = (tab) => tab.locator(".answer .cm-content[contenteditable=true]");
  const attempt = JSON.parse(read(inRepository("web/tests/fixtures/attempt-1.json")));
  await plant(page, JSON.stringify(attempt), "learn/constants");
  const tabs = [];
  for (const words of ["; one", "; two"]) {
    const tab = await newTab(page.context(), `${page.url()}#learn/constants`);
    await answer(tab).getByText(tabs.length ? "; one" : attempt.answer.trim().split("\n")[0]).waitFor();
    await answer(tab).press("ControlOrMeta+a");
    await tab.keyboard.insertText(words);
    tabs.push([tab, words]);
    await eventually(() => records(tab), tabs.length + 1);
  }
  for (const [tab, words] of tabs) {
    await tab.reload();
    await eventually(() => answer(tab).innerText(), words);
  }
});

pageTest("a tab's copy and its place in the history are restored as in their fixtures", async (page) => {
  const { tab, key, value } = JSON.parse(read(inRepository("web/tests/fixtures/tab-1.json")));
  await plant(page, JSON.stringify(value), key);
  await plant(page, JSON.stringify({ ...value, changed: value.changed + 1, record: null }), "own tab-1 other");
  await page.evaluate(
    ([memory, stop]) => {
      sessionStorage.setItem("eoscope/1/tab", JSON.stringify(memory));
      history.replaceState(stop, "");
    },
    [tab, JSON.parse(read(inRepository("web/tests/fixtures/stop-1.json")))],
  );
  await reloadsTo(page, "kept.cpc");
  await selectedEverywhere(page, "given");
});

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
}, { isNewcomer: true });
