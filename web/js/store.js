// IndexedDB, which unlike localStorage takes blobs of any size without blocking the page.

import { createStore, del, get, set } from "idb-keyval";

const store = createStore("eoscope", "work");

/** @param {string} key */
export async function loadRecord(key) {
  return get(key, store);
}

/**
 * @param {string} key
 * @param {unknown} record
 */
export async function saveRecord(key, record) {
  await set(key, record, store);
}

/** @param {string} key */
export async function deleteRecord(key) {
  await del(key, store);
}
