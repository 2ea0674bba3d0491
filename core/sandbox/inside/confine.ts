// Deno's permissions leave two holes: a compiled program imports any file whatever it may read, and any Worker writes to
// standard output. Both are closed by taking from the global scope all that can make code, load it, or reach the runtime.
import { UsageError } from "../../base/errors.ts";

const LANGUAGE = `Object Array Number Boolean String Symbol BigInt Date Promise RegExp JSON Math Intl Temporal Map Set
  WeakMap WeakSet WeakRef FinalizationRegistry Iterator Proxy Reflect Atomics WebAssembly DisposableStack
  AsyncDisposableStack Error AggregateError EvalError RangeError ReferenceError SyntaxError TypeError URIError
  SuppressedError ArrayBuffer SharedArrayBuffer DataView Int8Array Int16Array Int32Array BigInt64Array Uint8Array
  Uint8ClampedArray Uint16Array Uint32Array BigUint64Array Float16Array Float32Array Float64Array parseFloat parseInt
  isFinite isNaN decodeURI decodeURIComponent encodeURI encodeURIComponent escape unescape Infinity NaN undefined
  globalThis`;
const WEB = `TextEncoder TextDecoder URL URLSearchParams atob btoa structuredClone queueMicrotask performance crypto
  AbortController AbortSignal DOMException Event EventTarget clearTimeout clearInterval`;
/** The runtime loads these on first use, which is slow, so only code that names one, or `fetch`, gets it. */
const WEB_ON_DEMAND =
  `ReadableStream WritableStream TransformStream TextEncoderStream TextDecoderStream CompressionStream
  DecompressionStream Blob Headers Request Response FormData`;

const NODE_NAMES =
  "process Buffer global window self performance setImmediate clearImmediate clearTimeout clearInterval";

export function unavailable(what: string, hint?: string): never {
  throw new UsageError(`${what} is not available in the sandbox`, { hint });
}

/** Leaves only the language, harmless parts of the web platform, and `added`. `code` is all that will run. */
export function confine(added: Record<string, unknown>, code: string): void {
  const wanted = WEB_ON_DEMAND.split(/\s+/).filter((name) => code.includes(name) || code.includes("fetch"));
  const kept = new Set([...`${LANGUAGE} ${WEB}`.split(/\s+/), ...wanted]);
  const replaced = {
    ...added,
    ...timers(),
    // Libraries find the global object by this name.
    self: globalThis,
    Function: disableFunctionConstructors(),
    eval: () => unavailable("eval"),
    Worker: function (): never {
      unavailable("Worker");
    },
  };
  // Looked at while the runtime can still load them.
  for (const name of kept) Reflect.get(globalThis, name);
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    if (!kept.has(name) && !Reflect.deleteProperty(globalThis, name)) throw new Error(`Cannot remove ${name}`);
  }
  // Fixed in place: where one of these is absent, Deno 2.6 falls back on a second set of globals, kept for npm packages.
  const shadowed = NODE_NAMES.split(" ").map((name) => [name, Reflect.get(globalThis, name)]);
  for (const [name, value] of [...shadowed, ...Object.entries(replaced)]) {
    Reflect.deleteProperty(globalThis, name);
    Reflect.set(globalThis, name, value);
    Object.defineProperty(globalThis, name, { configurable: false });
  }
  // The frames of a stack trace lead to the functions on it.
  Object.defineProperty(Error, "prepareStackTrace", { writable: false, configurable: false });
  // A getter or setter added here would be handed the runtime's own objects.
  Object.preventExtensions(Object.prototype);
}

/** Every function leads to one of these four by `.constructor`. Gives the stand-in for `Function`. */
function disableFunctionConstructors(): unknown {
  return [
    function (): void {},
    async function (): Promise<void> {},
    function* (): Generator {},
    async function* (): AsyncGenerator {},
  ]
    .map((sample) => {
      const prototype = Object.getPrototypeOf(sample);
      const refuse = function (): never {
        unavailable("Making a function from text");
      };
      Object.defineProperty(refuse, "name", { value: prototype.constructor.name });
      refuse.prototype = prototype;
      Object.defineProperty(prototype, "constructor", { value: refuse });
      return refuse;
    })[0];
}

/** The runtime's timers run a string as code, and may return objects of its own. */
function timers(): Record<string, unknown> {
  const guard =
    (start: (callback: () => void, delay?: number) => unknown) =>
    (callback: unknown, delay?: number, ...args: unknown[]): number => {
      if (typeof callback !== "function") unavailable("Running text from a timer");
      return Number(start(() => callback(...args), delay));
    };
  return { setTimeout: guard(setTimeout), setInterval: guard(setInterval) };
}
