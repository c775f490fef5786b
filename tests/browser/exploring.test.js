// The graph, the list, the text and the inspector, and the selection that they share.

import assert from "node:assert/strict";

import {
  button,
  downloaded,
  eventually,
  example,
  node,
  open,
  openText,
  pageTest,
  paste,
  read,
  row,
  selectedEverywhere,
  tap,
  verdict,
} from "./harness.js";

const listed = (page) => page.locator(".row .id").allTextContents();
const chip = (page, name) => page.locator(".chip", { hasText: name });

/** A chain of symmetries from s0 to s300, in which s100 is wrong. */
function chain() {
  const step = (at) => {
    const formula = at === 100 ? "(= a a)" : "";
    const premise = at === 101 ? "s100 s100" : `s${at - 1}`;
    return `(step s${at} ${formula} :rule ${at === 101 ? "trans" : "symm"} :premises (${premise}))`;
  };
  const steps = Array.from({ length: 300 }, (_, at) => step(at + 1));
  return ["(declare-const a Int) (declare-const b Int)", "(assume s0 (= a b))", ...steps].join("\n");
}

pageTest("all four panes follow one selection, wherever it is made", async (page) => {
  await open(page, example("socrates.cpc"));
  await selectedEverywhere(page, "@p15");
  assert.equal(await page.locator(".node").count(), 15);
  await node(page, "@p14").click();
  await selectedEverywhere(page, "@p14");
  await row(page, "@p9").click();
  await selectedEverywhere(page, "@p9");
  await page.locator(".cm-line", { hasText: "(step @p6 " }).click({ position: { x: 30, y: 8 } });
  await selectedEverywhere(page, "@p6");
  await page.getByRole("group", { name: "Premises" }).getByText("@p5", { exact: true }).click();
  await selectedEverywhere(page, "@p5");
});

pageTest(
  "a large proof opens at its failure, unfolds, and shows the path to its conclusion",
  async (page) => {
    await paste(page, chain());
    await selectedEverywhere(page, "s100");
    assert.equal(await node(page, "s102").count(), 0);
    await node(page, "s101").locator(".handle.uses").click();
    await node(page, "s102").waitFor();
    await node(page, "s100").click();
    await button(page, "Fold subproof").click();
    await eventually(() => node(page, "s99").count(), 0);
    await node(page, "s100").locator(".handle.premises").click();
    await node(page, "s99").waitFor();
    await button(page, "Path to conclusion").click();
    await node(page, "s300").waitFor({ state: "attached" });
    assert.equal(await page.locator(".edge-label").textContent(), "177 steps between");
  },
);

pageTest("boxes that stay on show follow a new layout and an edit", async (page) => {
  await paste(page, chain());
  await selectedEverywhere(page, "s100");
  await node(page, "s94").locator(".handle.premises").dispatchEvent("click");
  await node(page, "s93").waitFor({ state: "attached" });
  const exported = read(await downloaded(page, "SVG")).matchAll(/<g transform="(.*?)"><title>(.*?)</g);
  const shown = () =>
    page
      .locator(".node")
      .evaluateAll((boxes) => boxes.map((box) => [box.getAttribute("transform"), box.firstChild.textContent]));
  assert.deepEqual(
    await shown(),
    [...exported].map(([, place, title]) => [place, title]),
  );
  await paste(page, chain().replace("(assume s0 (= a b))", "(assume s0 (= b a))"));
  await eventually(() => node(page, "s99").locator("text").nth(1).textContent(), "(= a b)");
});

pageTest("the inspector goes back to its top for another step", async (page) => {
  await page.setViewportSize({ width: 1280, height: 400 });
  await open(page, example("socrates.cpc"));
  await selectedEverywhere(page, "@p15");
  const body = page.locator(".inspector .body");
  await body.hover();
  await page.mouse.wheel(0, 40);
  await eventually(() => body.evaluate((element) => element.scrollTop), 40);
  await node(page, "@p14").dispatchEvent("click");
  await selectedEverywhere(page, "@p14");
  assert.equal(await body.evaluate((element) => element.scrollTop), 0);
});

pageTest("a scope folds into the step that closes it", async (page) => {
  await open(page, example("socrates.cpc"));
  await row(page, "@p11").click();
  await selectedEverywhere(page, "@p11");
  await button(page, "Fold scope").click();
  await selectedEverywhere(page, "@p17");
  assert.match(await node(page, "@p17").locator(".handle.premises").textContent(), /scope of 2/);
  assert.equal(await page.locator(".node").count(), 13);
});

pageTest("the graph pans and zooms, and a drag selects nothing", async (page) => {
  await open(page, example("socrates.cpc"));
  await selectedEverywhere(page, "@p15");
  const box = () => node(page, "@p14").locator(".box").boundingBox();
  const before = await box();
  await page.mouse.move(before.x + 20, before.y + 20);
  await page.mouse.down();
  await page.mouse.move(before.x + 60, before.y - 30, { steps: 4 });
  await page.mouse.up();
  await eventually(async () => Math.round((await box()).y - before.y), -50);
  await page.mouse.wheel(0, -240);
  await eventually(async () => (await box()).width > before.width * 1.3, true);
  await selectedEverywhere(page, "@p15");
});

pageTest("the keyboard reaches the list, the graph, the search and the failures", async (page) => {
  await open(page, example("wrong-premise.cpc"));
  await selectedEverywhere(page, "@p18");
  const focused = () => page.evaluate(() => document.activeElement.className || document.activeElement.type);
  await page.keyboard.press("2");
  await eventually(focused, "rows");
  await page.keyboard.press("End");
  await selectedEverywhere(page, "@p26");
  await page.keyboard.press("n");
  await selectedEverywhere(page, "@p18");
  await page.keyboard.press("3");
  await eventually(focused, "canvas");
  await page.keyboard.press("ArrowDown");
  await selectedEverywhere(page, "@p20");
  await page.keyboard.press("/");
  await eventually(focused, "search");
  await page.keyboard.type("TRANS");
  await eventually(() => listed(page), ["@p10", "@p17"]);
});

pageTest("filters and the chart narrow the list", async (page) => {
  await open(page, example("wrong-premise.cpc"));
  await verdict(page, "rejected");
  for (const [name, steps] of Object.entries({
    Failed: ["@p18"],
    Unused: ["@p2"],
    Trusted: [],
    Core: ["@p1", "@p3"],
  })) {
    await chip(page, name).click();
    await eventually(() => listed(page), steps);
  }
  await button(page, "Statistics").click();
  assert.match(await page.locator(".figures").innerText(), /2 of 3\s+assumptions are used/);
  assert.equal(await page.locator(".chart tr", { hasText: "refl" }).locator("td").first().innerText(), "3");
  await page.locator(".chart").getByText("refl").click();
  await eventually(() => listed(page), ["@p6", "@p13", "@p15"]);
});

pageTest("the verdict and the filters give the same counts", async (page) => {
  await paste(page, "(assume a true) (step b :rule nothing) (step c :rule symm :premises (b))");
  assert.match(await verdict(page, "rejected"), /1 failure, and 1 blocked step[^]*2 steps \+ 1 assumption /);
  for (const [name, steps] of Object.entries({
    "Failed 1": ["b"],
    "Blocked 1": ["c"],
    "All 2 + 1": ["a", "b", "c"],
  })) {
    await button(page, name).click();
    await eventually(() => listed(page), steps);
  }
});

pageTest("an edit is checked again, and keeps the cursor and the undo history", async (page) => {
  await paste(page, read(example("socrates.cpc")));
  await selectedEverywhere(page, "@p15");
  const premise = page.locator(".cm-line", { hasText: "(step @p14 " }).getByText("@p12");
  await premise.click({ position: { x: (await premise.boundingBox()).width - 2, y: 6 } });
  await page.keyboard.press("Backspace");
  await verdict(page, "rejected");
  await selectedEverywhere(page, "@p14");
  // Moving the cursor makes what follows a change of its own in the history.
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.type("2");
  await verdict(page, "correct");
  await page.keyboard.press("ControlOrMeta+z");
  assert.match(await verdict(page, "rejected"), /1 failure/);
});

pageTest("a large text is edited whole", async (page) => {
  const text = `${"; padding, so that the text is read and written in slices: ∀𝔸\n".repeat(30_000)}(assume a true)`;
  await openText(page, "long.cpc", text);
  await selectedEverywhere(page, "a");
  await page.locator(".cm-content").press("ControlOrMeta+End");
  await page.keyboard.type(" (assume b nothing)");
  await verdict(page, "rejected");
  await page.locator(".failure", { hasText: "long.cpc:30001:27" }).waitFor();
});

pageTest(
  "at phone width each pane can be reached, shows the selection, and does not overflow",
  async (page) => {
    await tap(page.getByRole("button", { name: "The wrong premise" }));
    await page.locator(".inspector .failure").waitFor();
    for (const tab of await page.locator(".switcher .tab").all()) {
      await tap(tab);
      await eventually(() => page.locator(".pane:visible").getAttribute("aria-label"), await tab.innerText());
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    }
    for (const [tab, selected] of [
      ["Graph", ".node.selected .box"],
      ["Steps", ".row[aria-selected=true]"],
      ["Text", ".cm-failure"],
    ]) {
      await tap(page.locator(".switcher").getByText(tab));
      const isInSight = ({ x, y } = {}) => x >= 0 && x < 360 && y > 150 && y < 680;
      await eventually(
        async () => isInSight((await page.locator(selected).first().boundingBox()) ?? undefined),
        true,
      );
    }
  },
  { viewport: { width: 360, height: 740 }, hasTouch: true },
);
