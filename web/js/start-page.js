// Starts the page. It is a file of its own because the content security policy allows no inline script.

/**
 * The first use of each size and weight of a font blocks the page on a question to the system, and for long if a
 * check has the processors. So a hidden specimen asks them all while the page downloads. It stays, as the browser
 * may forget a font that nothing uses.
 */
function prepareFonts() {
  const specimen = Object.assign(document.createElement("div"), { id: "specimen" });
  for (const fontFamily of ["inherit", "var(--mono)"])
    for (const fontSize of ["11px", "12px", "13px", "15px"])
      for (const face of [{}, { fontWeight: "600" }, { fontWeight: "700" }, { fontStyle: "italic" }]) {
        const sample = Object.assign(document.createElement("span"), { textContent: "a…·✓✗⊘○●▲▽▸⇒" });
        Object.assign(specimen.appendChild(sample).style, { fontFamily, fontSize, ...face });
      }
  document.body.appendChild(specimen).getBoundingClientRect();
}

/**
 * Keeps the line busy while the page starts: the worker then finds the checker in the browser's cache.
 *
 * @param {Response} page
 */
async function fetchCheckerAfter(page) {
  await page.clone().arrayBuffer();
  const fetchWhole = async (/** @type {string} */ name) => (await fetch(new URL(name, import.meta.url))).blob();
  await Promise.all(["worker_bg.wasm", "worker.js"].map(fetchWhole));
}

try {
  // The download begins now, and not only when the script that asks for it has come.
  const code = fetch(new URL("page_bg.wasm", import.meta.url));
  code.then(fetchCheckerAfter).catch(() => {});
  const page = await import(new URL("page.js", import.meta.url).href);
  const started = page.default({ module_or_path: code });
  prepareFonts();
  await started;
} catch (error) {
  document.querySelector("#splash p")?.replaceChildren(`eoscope could not start: ${error}`);
}

export {};
