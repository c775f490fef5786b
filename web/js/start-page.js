// Starts the page. It is a file of its own because the content security policy allows no inline script.

const splash = /** @type {HTMLElement} */ (document.getElementById("splash"));
try {
  const page = await import(new URL("page.js", import.meta.url).href);
  await page.default();
  splash.remove();
} catch (error) {
  splash.textContent = `eoscope could not start: ${error}`;
}

export {};
