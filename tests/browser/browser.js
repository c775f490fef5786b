// The browser and the site, for the tests, the benchmark and the screenshot.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

import { host } from "../../scripts/static-host.js";

/** Starts $CHROMIUM, or else the `chromium` on PATH. */
export function launch() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM || onPath.find(existsSync);
  if (!executablePath) throw new Error("There is no chromium on PATH. Install it, or set CHROMIUM.");
  return chromium.launch({
    executablePath,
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
