// What a newcomer meets: the outline, the core, terms as mathematics, and whether a step is false.

import assert from "node:assert/strict";

import { button, downloaded, eventually, example, fixture, open, openText, pageTest, read, verdict } from "./harness.js";

const newcomer = { isNewcomer: true };
const claims = (page) => page.locator(".line .claim").allTextContents();
const teaAndCake = (page) => open(page, [example("budget.cpc"), example("budget.smt2")]);

pageTest(
  "a correct proof opens on its outline, and one switch makes every term exact",
  async (page) => {
    await teaAndCake(page);
    const first = async () => (await claims(page))[0];
    await eventually(first, "2·tea + cake ≥ 9");
    assert.ok(await page.locator(".pane.outline").isVisible());
    assert.equal((await claims(page)).length, 6);
    assert.doesNotMatch(await page.locator(".lines").innerText(), /@/);

    await page.locator(".line .number").first().click();
    const everywhere = async () => [
      await first(),
      await page.locator(".row[aria-selected=true] .formula").textContent(),
      await page.locator(".inspector [aria-label=Conclusion]").textContent(),
    ];
    await eventually(everywhere, Array(3).fill("2·tea + cake ≥ 9"));
    await button(page, "Exact").click();
    await eventually(everywhere, Array(3).fill("(>= @t1 9/1)"));
  },
  newcomer,
);

pageTest(
  "an entry unfolds to its steps, and the outline is a graph and a document too",
  async (page) => {
    await teaAndCake(page);
    await page.locator('.line[data-step="@p35"] .opener').click();
    await eventually(() => page.locator(".within .id").allTextContents(), ["@p33", "@p34", "@p35"]);
    assert.match(read(await downloaded(page, "MD")), /^6\. `false`/m);
    assert.match(read(await downloaded(page, "TeX")), /2\$\\cdot\$tea/);

    await button(page, "Graph").click();
    await button(page, "Entries only").click();
    await eventually(() => page.locator(".node").count(), 6);
  },
  newcomer,
);

pageTest(
  "the core is marked in the problem and saved, with only the conjuncts that are used",
  async (page) => {
    const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
    const declarations = "(declare-const p Bool)\n(declare-const q Bool)\n";
    await open(page, [
      file("a.smt2", `${declarations}(assert (! (and q p) :named both))\n(assert q)\n(assert (not p))\n`),
      file(
        "a.cpc",
        `(assume a (and q p)) (assume b (not p))
         (step c :rule and_elim :premises (a) :args (1)) (step d :rule contra :premises (c b))`,
      ),
    ]);
    await page.getByText("It uses 2 of 3 assertions").click();
    assert.match(await page.locator(".used li").first().innerText(), /both .*1 of its 2 conjuncts/);
    assert.match(read(await downloaded(page, "Save the core")), /\(assert \(! p :named both\)\)\n\(assert \(not p/);
    await button(page, "Problem").click();
    await eventually(() => page.locator(".cm-core").allTextContents(), ["p", "(not p)"]);
  },
  newcomer,
);

pageTest(
  "a flipped pivot gets its table, and its programs are one click below",
  async (page) => {
    await openText(
      page,
      "a.cpc",
      `(declare-const p Bool) (declare-const q Bool) (assume a (or p q)) (assume b (not p))
       (step c q :rule chain_m_resolution :premises (a b) :args (q (@list false) (@list p)))`,
    );
    await verdict(page, "rejected");
    assert.match(await page.locator(".failure .message").first().innerText(), /pivot for b has the wrong sign/);
    assert.deepEqual(await page.locator(".resolution tbody th").allTextContents(), ["a", "b"]);
    await page.getByText("No counterexample was found.").waitFor();
    assert.ok(!(await page.locator(".programs .message").isVisible()));
    await page.getByText("In the rule's programs").click();
    assert.match(await page.locator(".programs .message").innerText(), /\$leaves_only/);
  },
  newcomer,
);

pageTest(
  "a false trusted step gets a counterexample, and saves as a problem",
  async (page) => {
    const step = "; trust TRUST THEORY_LEMMA\n(step s :rule trust :args ((> (* |<b>| |<b>|) 0)))";
    await openText(page, "a.cpc", `(declare-const |<b>| Int)\n${step}`);
    await page.getByText("It is false for <b> = 0.").waitFor();
    assert.match(await page.locator(".inspector").innerText(), /a lemma that a theory gave without a proof/);
    assert.match(read(await downloaded(page, "Save the step as .smt2")), /\(assert \(not \(> \(\* <b> <b>\) 0/);
  },
  newcomer,
);

pageTest(
  "pointing at a name in the text shows its term",
  async (page) => {
    await openText(page, "a.cpc", "(declare-const x Int)\n(define @t1 () (+ x 1))\n(assume a (>\n@t1\n0))");
    await verdict(page, "correct");
    await page.locator(".cm-line").nth(3).hover({ position: { x: 16, y: 8 } });
    assert.equal(await page.locator(".cm-hover.named").innerText(), "x + 1");
  },
  newcomer,
);

pageTest(
  "the notation and the choice of the graph are kept as in their fixture",
  async (page) => {
    await teaAndCake(page);
    await page.locator(".line").first().waitFor();
    await button(page, "Exact").click();
    await button(page, "Graph").click();
    assert.deepEqual(await page.evaluate(() => ({ ...localStorage })), JSON.parse(read(fixture("reading-1.json"))));
    await page.reload();
    await page.locator(".node.selected").waitFor();
    assert.equal(await button(page, "Exact").getAttribute("aria-pressed"), "true");
  },
  newcomer,
);
