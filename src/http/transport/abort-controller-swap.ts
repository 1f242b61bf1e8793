/**
 * Runs code that makes abort signals for fetch. A DOM emulated in Node, such as jsdom, replaces
 * AbortController with one whose signals Node's fetch refuses. ky reads those globals and takes no
 * others, so Node's own are put back for the moment of the call.
 */
export function withNativeAbort<T>(run: () => T): T {
  const util = 'document' in globalThis && globalThis.process?.getBuiltinModule?.('node:util');
  if (!util) return run();
  const emulated = { AbortController, AbortSignal };
  const native = util.transferableAbortController();
  Object.assign(globalThis, {
    AbortController: native.constructor,
    AbortSignal: Object.getPrototypeOf(native.signal).constructor,
  });
  try {
    return run();
  } finally {
    Object.assign(globalThis, emulated);
  }
}
