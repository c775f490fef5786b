// Files into the page and out of it.

/** @typedef {{ path: string, content: Blob }} Document */

/** A file of at most so many bytes is copied through the page's memory, which is quicker than a stream. */
const READ_AT_ONCE = 1 << 24;

/**
 * A File stops being readable once it changes on disk, so the page keeps a copy.
 *
 * @param {string} path
 * @param {File} file
 * @returns {Promise<Document>}
 */
async function copy(path, file) {
  const isSmall = file.size <= READ_AT_ONCE;
  return { path, content: isSmall ? new Blob([await file.arrayBuffer()]) : await new Response(file.stream()).blob() };
}

/**
 * A folder may be a whole checkout, of which only signature files and those of a SAT check are of use.
 * The checker builds the formulas of a cube run's parts itself.
 *
 * @param {string} path
 */
const isWanted = (path) =>
  !path.includes("/") ||
  (/\.(eo|i?cnf|dimacs|[ld]rat|colou?rs|model)(\.(gz|xz|bz2|zst))?$/.test(path) &&
    !/\/(leaf\d+|cover)\.cnf[^/]*$/.test(path));

/** @param {HTMLInputElement} input */
export function chosenFiles(input) {
  const files = [...(input.files ?? [])].map((file) => ({
    path: file.webkitRelativePath || file.name,
    file,
  }));
  // Otherwise choosing the same file again would raise no event.
  input.value = "";
  return Promise.all(files.filter(({ path }) => isWanted(path)).map(({ path, file }) => copy(path, file)));
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Document[]>}
 */
async function walk(entry) {
  if (entry.isFile) {
    const path = entry.fullPath.slice(1);
    if (!isWanted(path)) return [];
    const file = await new Promise((done, fail) =>
      /** @type {FileSystemFileEntry} */ (entry).file(done, fail),
    );
    return [await copy(path, file)];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((done, fail) => reader.readEntries(done, fail));
    if (batch.length === 0) return found;
    for (const child of batch) if (!child.name.startsWith(".")) found.push(...(await walk(child)));
  }
}

/**
 * Must be called while the event is being handled, as the browser empties `transfer` afterwards.
 *
 * @param {DataTransfer} transfer
 */
export async function droppedFiles(transfer) {
  const reads = [...transfer.items].map(async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) return walk(entry);
    return file ? [await copy(file.name, file)] : [];
  });
  return (await Promise.all(reads)).flat();
}

/** @param {string} url */
export async function fetchBlob(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.blob();
}

/**
 * Gives nothing if the server has no such file.
 *
 * @param {string} url
 */
export async function fetchText(url) {
  const response = await fetch(url, { credentials: "omit", referrerPolicy: "no-referrer" });
  if (response.status === 404) return undefined;
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.text();
}

/**
 * @param {string} name
 * @param {Blob} blob
 */
export function download(name, blob) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
