// A plain static host on loopback, for scripts/serve.sh and the browser tests.
// Usage: node static-host.js FOLDER PORT

import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { pathToFileURL } from "node:url";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * The file, or a compressed copy beside it in an encoding that is accepted.
 *
 * @param {string} file
 * @param {string} accepted
 */
async function smallest(file, accepted) {
  for (const [encoding, suffix] of Object.entries({ br: "br", gzip: "gz" })) {
    const body = accepted.split(/, */).includes(encoding) && (await readFile(`${file}.${suffix}`).catch(() => null));
    if (body) return { body, encoding };
  }
  return { body: await readFile(file) };
}

/**
 * Serves `folder` under the path `base`. Port 0 is any free port.
 *
 * @param {string} folder
 * @param {{ port?: number, base?: string }} options
 */
export async function host(folder, { port = 0, base = "/" } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = decodeURIComponent((request.url ?? "").split("?")[0]);
      if (!path.startsWith(base)) throw new Error("outside the base");
      // Normalised from the root, a path cannot climb out of the folder.
      const file = join(folder, normalize(`/${path.slice(base.length) || "index.html"}`));
      const { body, encoding } = await smallest(file, String(request.headers["accept-encoding"]));
      const type = TYPES[extname(file)] ?? "text/plain; charset=utf-8";
      if (encoding) response.setHeader("content-encoding", encoding);
      const etag = `"${createHash("sha256").update(body).digest("base64url")}"`;
      const headers = { "content-type": type, "cache-control": "no-cache", vary: "accept-encoding", etag };
      if (request.headers["if-none-match"] === etag) response.writeHead(304, headers).end();
      else response.writeHead(200, headers).end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  await new Promise((listening, fail) =>
    server.once("error", fail).listen(port, "127.0.0.1", () => listening(0)),
  );
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${address.port}${base}`,
    close: () => server.close().closeAllConnections(),
  };
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [folder, port] = process.argv.slice(2);
  try {
    console.log(`eoscope is at ${(await host(folder, { port: Number(port) })).url}`);
  } catch (error) {
    console.error(`Cannot serve on port ${port} (${error}). Try another: scripts/serve.sh PORT`);
    process.exitCode = 1;
  }
}
