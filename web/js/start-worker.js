// Starts the worker, and makes sure that whatever goes wrong in it reaches the page as an error event.

self.addEventListener("unhandledrejection", (event) => reportError(event.reason));
import(new URL("worker.js", import.meta.url).href).then((worker) => worker.default()).catch(reportError);
