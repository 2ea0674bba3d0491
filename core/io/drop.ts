import type { ByteSource } from "./bytes.ts";

/** A source without its start. `countOf` says how much of a chunk to drop, until it leaves some. */
function dropStart(source: ByteSource, countOf: (chunk: Uint8Array) => number): ByteSource {
  let dropping = true;
  async function readPastStart(into: Uint8Array): Promise<number> {
    for (let count; (count = await source.read(into)) > 0;) {
      const dropped = countOf(into.subarray(0, count));
      if (dropped === count) continue;
      dropping = false;
      into.copyWithin(0, dropped, count);
      return count - dropped;
    }
    return 0;
  }
  const read = (into: Uint8Array): number | Promise<number> => dropping ? readPastStart(into) : source.read(into);
  return { name: source.name, size: source.size, read, close: () => source.close() };
}

export function dropBytes(source: ByteSource, count: number): ByteSource {
  if (count === 0) return source;
  return dropStart(source, (chunk) => {
    const dropped = Math.min(count, chunk.length);
    count -= dropped;
    return dropped;
  });
}

/** A line ends with LF, CR or the two together. `onDrop` is told of the bytes that go. */
export function dropLines(source: ByteSource, count: number, onDrop: (byteCount: number) => void): ByteSource {
  if (count === 0) return source;
  let otherHalf = -1;
  return dropStart(source, (chunk) => {
    let at = 0;
    for (; at < chunk.length && (count > 0 || chunk[at] === otherHalf); at++) {
      const endsLine = (chunk[at] === 10 || chunk[at] === 13) && chunk[at] !== otherHalf;
      otherHalf = endsLine ? 10 + 13 - chunk[at] : -1;
      if (endsLine) count--;
    }
    onDrop(at);
    return at;
  });
}
