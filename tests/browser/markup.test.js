// Whatever a proof calls things stays text.

import assert from "node:assert/strict";

import { button, downloaded, fixture, openText, pageTest, read, verdict } from "./harness.js";

const IMAGE = "<img src=x onerror=alert(1)>";
const SCRIPT = "</text><script>alert(2)</script>";

async function openMarkup(page) {
  await openText(page, "<s>name.proof", read(fixture("markup.proof")));
  await verdict(page, "rejected");
  await page.locator(".node.failed").waitFor();
}

pageTest("names stay text in every pane", async (page) => {
  await openMarkup(page);
  for (const pane of [".steps", ".graph", ".inspector", ".editor"]) {
    await page.locator(pane, { hasText: IMAGE }).waitFor();
  }
  await button(page, "Rules").click();
  await page.locator(".entry", { hasText: SCRIPT }).click();
  await page.locator(".definition", { hasText: SCRIPT }).waitFor();
  await button(page, "Statistics").click();
  await page.locator(".chart", { hasText: SCRIPT }).waitFor();
  assert.equal(await page.locator(".app :is(img[src=x], script, u, s)").count(), 0);
});

pageTest("names stay text in the SVG", async (page) => {
  await openMarkup(page);
  const { elements, text } = await page.evaluate(
    (svg) => {
      const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
      return {
        elements: [...new Set([...root.querySelectorAll("*")].map((part) => part.tagName))],
        text: root.textContent,
      };
    },
    read(await downloaded(page, "SVG")),
  );
  assert.deepEqual(elements.sort(), ["g", "path", "rect", "style", "text", "title"]);
  assert.ok(text.includes(IMAGE) && text.includes(SCRIPT) && text.includes("<b>&amp;"));
});

pageTest("names stay text in the DOT", async (page) => {
  await openMarkup(page);
  const dot = read(await downloaded(page, "DOT"));
  assert.ok(dot.includes(IMAGE) && dot.includes('\\"] URL=\\"x'));
  const outsideStrings = dot.replace(/"(\\.|[^"\\])*"/g, '""');
  assert.doesNotMatch(outsideStrings, /URL|[<&]/);
  assert.deepEqual(outsideStrings.match(/n\d -> n\d/g), ["n0 -> n1", "n1 -> n2"]);
});
