// Writes FILE.br and FILE.gz beside each script, style and module of the built page, for hosts that serve those.
// Usage: node compress.js FOLDER

import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { brotliCompress, gzip } from "node:zlib";

const folder = process.argv[2];
const names = (await readdir(folder)).filter((name) => /\.(css|js|wasm)$/.test(name));
await Promise.all(
  names.map(async (name) => {
    const path = join(folder, name);
    const plain = await readFile(path);
    await writeFile(`${path}.br`, await promisify(brotliCompress)(plain));
    await writeFile(`${path}.gz`, await promisify(gzip)(plain, { level: 9 }));
  }),
);
