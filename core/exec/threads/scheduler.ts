import { CellsBuilder } from "../../base/cells.ts";
import type { ByteSource } from "../../io/bytes.ts";
import { dropBytes } from "../../io/drop.ts";
import type { Scheduler } from "../../io/splittable.ts";
import type { PlanFragment, Sink } from "../../plan/fragment.ts";
import { MorselRun } from "./morsel-run.ts";
import { createQueue, evenTargets } from "./morsel-queue.ts";
import { fileSplitter, startingOver, streamSplitter } from "./splitters.ts";
import type { Thread } from "./worker-pool.ts";

/** What a run needs in order to use threads. */
export interface Threading {
  /** Starts a Worker that may read the given files, and that has the built-in plugins if it `needsPlugins`. */
  startThread(readable: readonly string[], needsPlugins: boolean): Thread;
  /** A smaller input is done before a Worker would have started. */
  readonly leastBytes: number;
  /** Overrides the size of a part. */
  readonly morselBytes?: number;
}

export interface ThreadedRun {
  readonly openedFiles: ReadonlySet<string>;
  /** From `--threads`. */
  readonly threadCount?: number;
  /** What a Worker needs in order to make opaque steps. */
  readonly call: unknown;
  /** Set if a progress bar counts what this thread reads, which had then best be all. */
  readonly isWatched: boolean;
}

const MORSEL_BYTES = 1 << 20;
/** A failed morsel is read again on one thread, and a large one gives no sign of life until it ends. */
const LONG_MORSEL_BYTES = 320 << 20, LONG_STREAMED_BYTES = 4 << 20;
/** Several results wait for their turn at once, and each is about as large as its row group. */
const USUAL_ROW_GROUP_BYTES = 3 << 20, MOST_ROW_GROUP_BYTES = 32 << 20;
/** A long morsel grows by this share of the file, or of its own limit. */
const PART_SHARE = 1 / 64;
/** A Worker that has the commands takes several times as long to start. */
const LEAST_OPAQUE_BYTES = 64e6;
/** Past this, a reader has done more than find its header. */
const MOST_HEAD_BYTES = 4 << 20;
/** A Worker takes about 0.2 s of processor time to start and warm up, so less work than this is done sooner without one. */
const LEAST_PAYING_MS = 350, SURELY_PAYING_BYTES = 400e6;
/** The pace is judged over this long, and not in the first such time, when the code is still cold. */
const PACE_MS = 40;
/** Each costs about 25 MB. */
const MOST_USUAL_THREADS = 4;

/** Says, of each byte that the work comes to, whether enough of it seems left. */
function paceWatcher(size: number): (byte: number) => boolean {
  let since: { time: number; byte: number } | undefined, isWarm = false;
  return (byte) => {
    const time = performance.now(), elapsed = time - (since ??= { time, byte }).time;
    if (elapsed < PACE_MS) return false;
    const isPaying = (isWarm || elapsed > 4 * PACE_MS) &&
      (size - byte) / (byte - since.byte) * elapsed >= LEAST_PAYING_MS;
    [since, isWarm] = [{ time, byte }, true];
    return isPaying;
  };
}

/** The same source, with a scheduler. It remembers what is read first, since the morsels start over from there. */
export function withScheduler(source: ByteSource, threading: Threading, run: ThreadedRun): ByteSource {
  const threadCount = run.threadCount ?? Math.min(navigator.hardwareConcurrency, MOST_USUAL_THREADS);
  if (threadCount < 2) return source;
  let head: CellsBuilder | undefined = new CellsBuilder(), hasRun = false;

  async function readHead(into: Uint8Array): Promise<number> {
    const count = await source.read(into);
    head?.pushBytes(into, 0, count);
    if (head && head.byteLength > MOST_HEAD_BYTES) head = undefined;
    return count;
  }

  const scheduler: Scheduler = {
    run(scan, task) {
      const { name } = source, { firstByte, fragment, edges } = scan, { morselBytes } = threading;
      const size = edges?.at(-1) ?? source.size!;
      const mostGroupBytes = run.threadCount ? MOST_ROW_GROUP_BYTES : USUAL_ROW_GROUP_BYTES;
      if (edges && (edges.length < 3 || !task.wantsFewMorsels && size / edges.length > mostGroupBytes)) {
        return undefined;
      }
      const isOpaque = !fragment || !task.sink;
      const canSeek = source.file !== undefined && source.readAt !== undefined;
      const isTooLate = hasRun || !head && (isOpaque || !canSeek);
      if (isTooLate || size <= firstByte + 1 || isOpaque && !run.threadCount && size < LEAST_OPAQUE_BYTES) {
        return undefined;
      }
      const isStream = !canSeek || head !== undefined && run.isWatched;
      if (edges && (isStream || isOpaque)) return undefined;
      const headBytes = isStream || isOpaque ? head!.finish().bytes.slice() : new Uint8Array(0);
      [head, hasRun] = [undefined, true];
      const longest = Math.min(task.wantsFewMorsels ? LONG_MORSEL_BYTES : 0, size);
      const partBytes = morselBytes ??
        Math.max(MORSEL_BYTES, isStream ? Math.min(longest, LONG_STREAMED_BYTES) : longest * PART_SHARE);
      const splitter = isStream
        ? streamSplitter(dropBytes(startingOver([headBytes], source), firstByte), scan, partBytes)
        : fileSplitter(
          source,
          scan,
          createQueue(source.file!, edges ?? evenTargets(firstByte, size, partBytes), longest),
        );
      return new MorselRun(splitter, scan, task, {
        start: () =>
          threading.startThread([...run.openedFiles], isOpaque || (fragment as PlanFragment).scan.format === "plugin"),
        count: threadCount - 1,
        arePaying: run.threadCount || size >= SURELY_PAYING_BYTES ? () => true : paceWatcher(size),
        work: isOpaque
          ? { call: run.call, name, size, head: headBytes }
          : { fragment: fragment as PlanFragment, sink: task.sink as Sink },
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
