// The course: solving and failing a lesson, progress, and a teacher's exercise.

import assert from "node:assert/strict";

import {
  button,
  eventually,
  example,
  follow,
  inRepository,
  open,
  pageTest,
  paste,
  read,
  verdict,
} from "./harness.js";

const TEACHERS = inRepository("tests/fixtures/formats/exercise-1.lesson");

const judged = (page, isSolved) => page.locator(`[data-solved=${isSolved}]`).innerText();
const failing = (page) => page.locator(".trial.failed .name").allTextContents();
const shown = (page) => page.locator(".answer .cm-content").innerText();
const choose = (page, name) => page.getByRole("combobox", { name: "Lesson" }).selectOption(`learn/${name}`);
const heading = (page, name) => page.getByRole("heading", { name }).waitFor();

async function lesson(page, name) {
  await follow(page, `#learn/${name}`);
  await judged(page, false);
}

const write = (page, text) => paste(page, text, ".answer");

const openExercise = (page, text) =>
  open(page, { name: "mine.lesson", mimeType: "text/plain", buffer: Buffer.from(text) });

pageTest("a lesson is solved by typing, and stays solved beside the user's own work", async (page) => {
  await open(page, example("congruence.cpc"));
  await verdict(page, "correct");
  await button(page, "Learn").click();
  await judged(page, false);
  assert.equal(await page.locator("[data-verdict]").isVisible(), false);
  await page.locator(".answer .cm-content").focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("(declare-const zero Nat)\n(declare-const succ (-> Nat Nat))\n");
  await page.keyboard.type("(declare-const less (-> Nat Nat Bool))");
  await judged(page, true);
  await button(page, "Next lesson").click();
  await heading(page, "Rules and matching");

  await page.reload();
  await page.getByText(/^1 of \d+ solved$/).waitFor();
  await choose(page, "constants");
  await judged(page, true);
  assert.match(await shown(page), /declare-const less/);
  await button(page, "Start again").click();
  await judged(page, false);
  await page.keyboard.press("ControlOrMeta+z");
  await judged(page, true);

  await button(page, "Back to the checker").click();
  await verdict(page, "correct");
  await button(page, "Learn").click();
  await heading(page, "Rules and matching");
});

pageTest("a rule that proves everything does not solve a lesson", async (page) => {
  await lesson(page, "rules");
  await write(
    page,
    "(declare-rule modus-ponens ((A Bool) (B Bool) (C Bool)) :premises (A B) :conclusion-explicit C)",
  );
  await eventually(() => failing(page), ["wet does not mean rain", "the condition must be proved"]);
  assert.match(await judged(page, false), /2 of 4 tests/);
  await page.getByText(/^0 of \d+ solved$/).waitFor();
});

pageTest("each lesson is solved by the solution that it shows", async (page) => {
  await lesson(page, "constants");
  const count = await page.locator(".lesson option").count();
  for (let number = 1; number <= count; number++) {
    await judged(page, false);
    await page.getByText("A solution").click();
    await write(page, await page.locator(".lesson details pre").last().innerText());
    await judged(page, true);
    if (number < count) await button(page, "Next lesson").click();
  }
  await page.getByText(`${count} of ${count} solved`).waitFor();
  assert.ok(count >= 12);
});

pageTest("in a lesson, the scratchpad follows the answer and a name leads to what is given", async (page) => {
  await lesson(page, "programs");
  await page.locator(".cm-finding[data-code=missing-end]").waitFor();
  await page.locator(".scratchpad .value", { hasText: "stuck at" }).waitFor();
  await page.getByText("A solution").click();
  await write(page, await page.locator(".lesson details pre").last().innerText());
  await page.locator(".scratchpad .value", { hasText: "(and (not p) (not q))" }).waitFor();
  await eventually(() => page.locator(".cm-finding").count(), 0);
  await page.locator(".scratchpad .value .symbol", { hasText: "and" }).click();
  await page.locator(".answer .cm-selected", { hasText: "right-assoc-nil" }).first().waitFor();
  assert.equal(await button(page, "given.eo").getAttribute("aria-pressed"), "true");
});

pageTest(
  "a teacher's file becomes a link that holds no solution, and its text stays text",
  async (page, visit) => {
    await lesson(page, "constants");
    await openExercise(page, read(TEACHERS).replace("Swapping", "<img src=x onerror=alert(1)>"));
    await heading(page, "<img src=x onerror=alert(1)>");
    await button(page, "Copy link").click();
    await page.getByText("The link is copied").waitFor();

    const pupil = await visit(await page.evaluate(() => navigator.clipboard.readText()));
    await judged(pupil, false);
    assert.deepEqual(await pupil.locator(".lesson summary").allTextContents(), ["Hint 1"]);
    await write(pupil, "(declare-rule swap ((A Bool) (B Bool)) :premises ((and A B)) :conclusion (and B A))");
    await judged(pupil, true);
    await pupil.reload();
    await judged(pupil, true);
  },
);

pageTest("a faulty exercise, a lax one and a cut link are each explained", async (page) => {
  await lesson(page, "constants");
  await openExercise(page, read(TEACHERS).replace("=== hint", "=== clue"));
  await page.getByText("line 9: an exercise has no section").waitFor();
  await openExercise(page, read(TEACHERS).replace("false :rule swap :premises (h)", "false :rule swap"));
  await page.getByText("wrong answer 1 passes every test").waitFor();
  await heading(page, "Swapping");
  await follow(page, page.url().slice(0, -20));
  await page.getByText("it is cut off").waitFor();
});

pageTest(
  "Learn works again after a download that failed",
  async (page) => {
    await page.context().route("**/assistant_bg.wasm", (route) => route.fulfill({ status: 503 }));
    await button(page, "Learn").click();
    await page.getByText("Try again").waitFor();
    await page.context().unrouteAll();
    await button(page, "Learn").click();
    await judged(page, false);
    assert.equal(await page.locator(".notice").count(), 0);
  },
  { allowErrors: true },
);
