import { CellsBuilder } from "../../base/cells.ts";
import type { ByteSource } from "../../io/bytes.ts";
import { dropBytes } from "../../io/drop.ts";
import type { Scheduler } from "../../io/splittable.ts";
import type { Thread } from "./crew.ts";
import { fileCutter, startingOver, streamCutter } from "./cutters.ts";
import { Spread } from "./spread.ts";

/** What a run needs in order to use threads. */
export interface Threading {
  /** The command line, which each Worker parses again. */
  readonly args: readonly string[];
  /** `readable` is the files that the run has opened, such as a schema, which the thread will open too. */
  startThread(readable: readonly string[]): Thread;
  /** A smaller input is done before a Worker would have started. */
  readonly leastBytes: number;
  /** Overrides the size of a part. */
  readonly partBytes?: number;
}

/** A larger part costs less to start, for its size. One of a stream is held in memory, and so is smaller. */
const LEAST_PART_BYTES = 256 << 10, MOST_PART_BYTES = 4 << 20, MOST_STREAM_PART_BYTES = 1 << 20;
/** Past this, a reader has done more than find its header. */
const MOST_HEAD_BYTES = 4 * 1024 * 1024;
/** Each costs about 35 MB. */
const MOST_USUAL_THREADS = 4;

/** The same source, with a scheduler. It remembers what is read first, since the parts start over from there. */
export function withDivider(
  source: ByteSource,
  threading: Threading,
  opened: readonly string[],
  threadCount?: number,
): ByteSource {
  const workerCount = (threadCount ?? Math.min(navigator.hardwareConcurrency, MOST_USUAL_THREADS)) - 1;
  if (workerCount < 1) return source;
  let head: CellsBuilder | undefined = new CellsBuilder();

  async function readHead(into: Uint8Array): Promise<number> {
    const count = await source.read(into);
    head?.pushBytes(into, 0, count);
    if (head && head.byteLength > MOST_HEAD_BYTES) head = undefined;
    return count;
  }

  const scheduler: Scheduler = {
    inParts(splittable, work, fixedBytes) {
      if (!head) return undefined;
      const { name, size } = source, headBytes = head.finish().bytes.slice();
      head = undefined;
      const file = source.readAt && opened.includes(name) ? source : undefined;
      fixedBytes = threading.partBytes ?? fixedBytes;
      const mostBytes = fixedBytes ?? (file ? MOST_PART_BYTES : MOST_STREAM_PART_BYTES);
      const cutter = file
        ? fileCutter(file, splittable, mostBytes)
        : streamCutter(dropBytes(startingOver([headBytes], source), splittable.firstByte), splittable, mostBytes);
      const setup = { args: threading.args, name, size: size!, head: headBytes, isFile: file !== undefined };
      return new Spread(cutter, splittable, work, {
        startThread: () => threading.startThread(opened),
        workerCount,
        insists: threadCount !== undefined,
        partBytes: { least: fixedBytes ?? LEAST_PART_BYTES, most: mostBytes },
        setup,
        file,
      });
    },
  };
  const readAt: ByteSource["readAt"] = source.readAt && ((into, position) => {
    // That moves the file's position, so reading cannot go on from the head.
    head = undefined;
    return source.readAt!(into, position);
  });
  return { ...source, scheduler, readAt, read: (into) => head ? readHead(into) : source.read(into) };
}
