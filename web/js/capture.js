/**
 * Returns the worker that `spawn` creates. gloo keeps it private, yet only the worker itself can
 * end a running check or say that it has died.
 *
 * @param {() => void} spawn
 * @returns {Worker | undefined}
 */
export function captureWorker(spawn) {
  const Native = globalThis.Worker;
  let worker;
  globalThis.Worker = new Proxy(Native, {
    construct: (target, [url, options]) => (worker = new target(url, options)),
  });
  try {
    spawn();
  } finally {
    globalThis.Worker = Native;
  }
  return worker;
}
