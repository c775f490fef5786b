// Starts a worker, and makes sure that whatever goes wrong in it reaches the page as an error event.

self.addEventListener("unhandledrejection", (event) => reportError(event.reason));
const script = new URL(import.meta.url).search === "?assistant" ? "assistant.js" : "worker.js";
import(new URL(script, import.meta.url).href).then((worker) => worker.default()).catch(reportError);
