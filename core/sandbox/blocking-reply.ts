// A blocked Worker receives no message, so its answer goes through shared memory: three words (ready, whole length,
// length of the JSON), the JSON, and the typed arrays that the JSON refers to.
import { decodeText, encodeText } from "../base/cells.ts";
import { ARRAY_TYPES } from "../values/types.ts";

type Reply = { result: unknown } | { error: unknown };
const HEADER_BYTES = 12;

export function writeReply(memory: SharedArrayBuffer, reply: Reply): void {
  const arrays: Uint8Array[] = [];
  let arrayBytes = 0;
  const json = encodeText(JSON.stringify(reply, (_, value) => {
    if (typeof value === "bigint") return { $bigint: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return { $array: value.constructor.name, from: arrayBytes, to: arrayBytes += value.byteLength };
  }));
  const header = new Int32Array(memory, 0, 3), bytes = new Uint8Array(memory);
  header.set([HEADER_BYTES + json.length + arrayBytes, json.length], 1);
  let at = HEADER_BYTES;
  for (const part of header[1] <= bytes.length ? [json, ...arrays] : []) {
    bytes.set(part, at);
    at += part.length;
  }
  Atomics.store(header, 0, 1);
  Atomics.notify(header, 0);
}

/** Calls `ask` and waits. Gives the reply, or the bytes that it takes if `memory` is too small. */
export function readReply(memory: SharedArrayBuffer, ask: () => void): Reply | number {
  const header = new Int32Array(memory, 0, 3);
  Atomics.store(header, 0, 0);
  ask();
  // The notice of the reply before may come late.
  while (Atomics.load(header, 0) === 0) Atomics.wait(header, 0, 0);
  if (header[1] > memory.byteLength) return header[1];
  const bytes = new Uint8Array(memory, HEADER_BYTES), arrays = bytes.subarray(header[2]);
  return JSON.parse(decodeText(bytes.slice(0, header[2])), (_, value) => {
    if (value?.$bigint) return BigInt(value.$bigint);
    const type = value?.$array && Object.values(ARRAY_TYPES).find(({ name }) => name === value.$array);
    return type ? new type(arrays.slice(value.from, value.to).buffer) : value;
  });
}
