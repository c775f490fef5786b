// The sizes of the panes, wrapped lines, and that what a pane shows fits in it.

import assert from "node:assert/strict";

import {
  button,
  doubleClick,
  eventually,
  example,
  fixture,
  open,
  openText,
  pageTest,
  read,
  verdict,
} from "./harness.js";

const box = (page, selector) => page.locator(selector).first().boundingBox();
const divider = (page, name) => page.getByRole("separator", { name });
const overflows = (page) => page.locator(".cm-scroller").evaluate((text) => text.scrollWidth > text.clientWidth);

/** Whether all these elements lie within the frame. */
const areInside = (page, parts, frame) =>
  page.evaluate(
    ([inner, outer]) => {
      const { left, right, top, bottom } = document.querySelector(outer).getBoundingClientRect();
      const boxes = [...document.querySelectorAll(inner)].map((part) => part.getBoundingClientRect());
      const fits = (it) => it.left >= left && it.right <= right && it.top >= top && it.bottom <= bottom;
      return boxes.length > 0 && boxes.every(fits);
    },
    [parts, frame],
  );

async function drag(page, name, right, down) {
  const { x, y, width, height } = await divider(page, name).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + right, y + height / 2 + down, { steps: 3 });
  await page.mouse.up();
}

pageTest("the panes are resized by pointer and by key, and stay so", async (page) => {
  await open(page, example("socrates.cpc"));
  await verdict(page, "correct");
  const before = await box(page, ".pane.text");
  const growth = async () => {
    const { width, height } = await box(page, ".pane.text");
    return [width - before.width, height - before.height].map((pixels) => Math.round(pixels / 20) * 20 || 0);
  };
  await drag(page, "Width of the left panes", 200, 0);
  await drag(page, "Height of the upper pane", 0, -100);
  await eventually(growth, [200, -100]);
  await divider(page, "Width of the right pane").press("ArrowRight");
  await page.reload();
  await verdict(page, "correct");
  await eventually(growth, [200, -100]);
  assert.equal(await divider(page, "Width of the right pane").getAttribute("aria-valuenow"), "73");
  await doubleClick(divider(page, "Width of the left panes"));
  await eventually(growth, [0, -100]);
});

pageTest("the panes and the wrapping are kept as in their fixture", async (page, visit) => {
  const kept = JSON.parse(read(fixture("panes-1.json")));
  await open(page, example("pigeons.cpc"));
  await divider(page, "Width of the left panes").press("ArrowLeft");
  await button(page, "Wrap").click();
  await button(page, "Learn").click();
  await page.locator(".course").waitFor();
  await divider(page, "Height of the upper pane").press("ArrowDown");
  assert.deepEqual(await page.evaluate(() => ({ ...localStorage })), kept);

  const other = await visit(page.url());
  await other.evaluate((items) => Object.assign(localStorage, items), { ...kept, "eoscope/1/panes": "{" });
  await other.reload();
  await other.locator(".answer .cm-lineWrapping").waitFor();
  assert.equal(await divider(other, "Height of the upper pane").getAttribute("aria-valuenow"), "62");
}, { isNewcomer: true });

pageTest("long lines wrap on request, in every file", async (page) => {
  await open(page, [example("pigeons.cpc"), example("pigeons.smt2")]);
  await page.locator(".cm-selected").first().waitFor();
  await eventually(() => overflows(page), true);
  await button(page, "Problem").click();
  await page.getByText("(set-logic").waitFor();
  await page.keyboard.press("w");
  await button(page, "Proof").click();
  await page.locator(".cm-selected").first().waitFor();
  await eventually(() => overflows(page), false);
  await button(page, "Wrap").click();
  await eventually(() => overflows(page), true);
});

pageTest("a small graph opens whole, and stays so in a narrower pane", async (page) => {
  for (const [name, last] of [
    ["socrates.cpc", "@p15"],
    ["congruence.cpc", "@p26"],
  ]) {
    await open(page, example(name));
    await page.locator(`.node.selected[data-step="${last}"]`).waitFor();
    await eventually(() => areInside(page, ".node .box", ".canvas"), true);
  }
  await drag(page, "Width of the right pane", -250, 0);
  await eventually(() => areInside(page, ".node .box", ".canvas"), true);
});

pageTest("an error in the text is shown in full, with its code as code, also far to the right", async (page) => {
  const name = "a_long_name_".repeat(5);
  await openText(page, "a.cpc", `(assume a (and ${"true ".repeat(60)}${name}))\n`);
  const message = page.locator(".cm-message");
  await message.locator("code", { hasText: name }).waitFor();
  assert.doesNotMatch(await message.innerText(), /`/);
  await drag(page, "Width of the left panes", -220, 0);
  assert.equal(await page.locator(".cm-scroller").evaluate((text) => (text.scrollBy(900, 0), text.scrollLeft)), 900);
  await eventually(() => areInside(page, ".cm-message", ".editor"), true);
  assert.ok(await message.evaluate((it) => it.scrollHeight <= it.clientHeight));
  const gutter = await box(page, ".cm-gutters");
  assert.ok((await message.boundingBox()).x >= gutter.x + gutter.width - 1);
});
