import { InputError } from "../base/errors.ts";
import { bytesSource } from "../io/bytes.ts";
import { inflate } from "../io/compression.ts";
import { openFile } from "../io/files.ts";
import type { Inflated, InflateJob } from "../io/inflate-aside.ts";

const port = globalThis as unknown as MessagePort, rooms: ArrayBuffer[] = [];
let wake = (): void => {};

port.onmessage = ({ data }: MessageEvent<InflateJob | ArrayBuffer>): void => {
  if (data instanceof ArrayBuffer) rooms.push(data);
  else serve(data);
  wake();
};

async function serve({ path, codec }: InflateJob): Promise<void> {
  const plain = bytesSource(inflate(await openFile(path), codec));
  for (let count = -1; count !== 0;) {
    while (rooms.length === 0) await new Promise<void>((resolve) => wake = resolve);
    const room = new Uint8Array(rooms.pop()!);
    let length = 0, failure: Error | undefined;
    try {
      while (length < room.length && (count = await plain.read(room.subarray(length))) > 0) length += count;
    } catch (error) {
      failure = error as Error;
    }
    // What came before a fault is read first.
    if (length > 0) send(room.subarray(0, length));
    if (failure) {
      return send({ message: failure.message, details: failure instanceof InputError ? failure.details : undefined });
    }
  }
  send(new Uint8Array(0));
}

function send(message: Inflated): void {
  port.postMessage(message, message instanceof Uint8Array ? [message.buffer as ArrayBuffer] : []);
}
