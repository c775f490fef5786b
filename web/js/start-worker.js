// Starts a worker, and makes sure that whatever goes wrong in it reaches the page as an error event.

self.addEventListener("unhandledrejection", (event) => reportError(event.reason));
const name = new URL(import.meta.url).search.slice(1);
const script = `${["assistant", "sat", "unpacker"].includes(name) ? name : "worker"}.js`;
import(new URL(script, import.meta.url).href).then((worker) => worker.default()).catch(reportError);
