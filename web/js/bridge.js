// What the page's Rust calls in JavaScript; web/src/bin/page/browser/bridge.rs declares the same.

export { Editor } from "./editor.js";
export { chosenFiles, download, droppedFiles, fetchBlob, fetchText } from "./files.js";
export { deleteRecord, loadRecords, saveRecord, watchRecords } from "./store.js";
export { restoreTheme, toggleTheme } from "./theme.js";
export { captureWorker } from "./capture.js";

/** Removes the plain first screen, and gives what was pasted into it while the page was on its way. */
export function leaveSplash() {
  const splash = document.getElementById("splash");
  splash?.remove();
  return splash?.querySelector("textarea")?.value ?? "";
}
