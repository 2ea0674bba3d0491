// A blocked Worker receives no message, so its answer goes through shared memory: two words (ready, length) and then the
// message.
import { decodeText, encodeText } from "../base/cells.ts";
import { ARRAY_TYPES } from "../values/types.ts";
import type { Unchecked } from "./channel.ts";

type Reply = { result: unknown } | { error: unknown };
const HEADER_BYTES = 8, LENGTH_BYTES = 4;

/** A message is the length of some JSON, that JSON, and the typed arrays that it refers to. */
function partsOf(message: unknown): { parts: Uint8Array[]; length: number } {
  const arrays: Uint8Array[] = [];
  let arrayBytes = 0;
  const json = encodeText(JSON.stringify(message, (_, value) => {
    if (typeof value === "bigint") return { $bigint: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return { $array: value.constructor.name, from: arrayBytes, to: arrayBytes += value.byteLength };
  }));
  const parts = [new Uint8Array(Uint32Array.of(json.length).buffer), json, ...arrays];
  return { parts, length: LENGTH_BYTES + json.length + arrayBytes };
}

function joinInto(bytes: Uint8Array, parts: readonly Uint8Array[]): Uint8Array {
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

export function encodeMessage(message: unknown): Uint8Array {
  const { parts, length } = partsOf(message);
  return joinInto(new Uint8Array(length), parts);
}

export function decodeMessage(bytes: Uint8Array): Unchecked {
  const end = LENGTH_BYTES + new Uint32Array(bytes.buffer, bytes.byteOffset, 1)[0], arrays = bytes.subarray(end);
  return JSON.parse(decodeText(bytes.slice(LENGTH_BYTES, end)), (_, value) => {
    if (value?.$bigint) return BigInt(value.$bigint);
    const type = value?.$array && Object.values(ARRAY_TYPES).find(({ name }) => name === value.$array);
    return type ? new type(arrays.slice(value.from, value.to).buffer) : value;
  });
}

export function writeReply(memory: SharedArrayBuffer, reply: Reply): void {
  const header = new Int32Array(memory, 0, 2), { parts, length } = partsOf(reply);
  header[1] = HEADER_BYTES + length;
  if (header[1] <= memory.byteLength) joinInto(new Uint8Array(memory, HEADER_BYTES), parts);
  Atomics.store(header, 0, 1);
  Atomics.notify(header, 0);
}

/** Calls `ask` and waits. Gives the reply, or the bytes that it takes if `memory` is too small. */
export function readReply(memory: SharedArrayBuffer, ask: () => void): Reply | number {
  const header = new Int32Array(memory, 0, 2);
  Atomics.store(header, 0, 0);
  ask();
  // The notice of the reply before may come late.
  while (Atomics.load(header, 0) === 0) Atomics.wait(header, 0, 0);
  return header[1] > memory.byteLength ? header[1] : decodeMessage(new Uint8Array(memory, HEADER_BYTES));
}
