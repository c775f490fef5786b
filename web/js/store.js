// IndexedDB, which unlike localStorage takes blobs of any size without blocking the page.

import { createStore, del, promisifyRequest, set } from "idb-keyval";

const store = createStore("eoscope", "work");
/** Tells the other tabs each key whose record is no longer what they read. */
const changes = new BroadcastChannel("eoscope/1/changes");

/**
 * The keys and records under `slot` itself, and under `slot` followed by a space and more.
 *
 * @param {string} slot
 */
export async function loadRecords(slot) {
  const range = IDBKeyRange.bound(slot, `${slot}!`, false, true);
  const [keys, records] = await store("readonly", (all) =>
    Promise.all([promisifyRequest(all.getAllKeys(range)), promisifyRequest(all.getAll(range))]),
  );
  return keys.map((key, at) => ({ key, value: records[at] }));
}

/**
 * @param {string} key
 * @param {unknown} record
 */
export async function saveRecord(key, record) {
  await set(key, record, store);
  changes.postMessage(key);
}

/** @param {string} key */
export async function deleteRecord(key) {
  await del(key, store);
  changes.postMessage(key);
}

/** @param {(key: string) => void} onChange */
export function watchRecords(onChange) {
  changes.addEventListener("message", (event) => onChange(String(event.data)));
}
