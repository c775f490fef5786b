// The browser and the site, for the tests, the benchmark and the screenshot.

import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

import { chromium, firefox } from "playwright-core";

import { host } from "../../scripts/static-host.js";

/** $EOSCOPE_BROWSER chooses the browser of the tests. */
export const chosen = process.env.EOSCOPE_BROWSER || "chromium";

/** The program that this variable names, or else the first of these on PATH. */
function find(variable, ...names) {
  const folders = process.env.PATH.split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env[variable] || onPath.find(existsSync);
  if (!found) throw new Error(`There is no ${names[0]} on PATH. Install it, or set ${variable}.`);
  return found;
}

/** Firefox saves what it downloads in the folder `downloads`. */
export function launch(name = "chromium", downloads = tmpdir()) {
  if (name === "firefox") {
    // This channel drives an ordinary Firefox, by WebDriver BiDi.
    return firefox.launch({
      channel: "moz-firefox",
      executablePath: find("FIREFOX", "firefox-esr", "firefox"),
      firefoxUserPrefs: {
        "browser.download.alwaysOpenPanel": false,
        "browser.download.dir": downloads,
        "browser.download.folderList": 2,
        "browser.download.viewableInternally.enabledTypes": "",
        "dom.events.testing.asyncClipboard": true,
      },
    });
  }
  if (name !== "chromium") throw new Error(`The browser is chromium or firefox, and not ${name}.`);
  return chromium.launch({
    executablePath: find("CHROMIUM", "chromium"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
    ],
  });
}

/** Serves dist/ under a sub-path, so that every test also shows that the page needs no root. */
export function serve() {
  return host(fileURLToPath(new URL("../../dist", import.meta.url)), { base: "/some/sub.path/" });
}
