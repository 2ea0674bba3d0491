import { type LogEntries, ReadingLog } from "../values/reading-log.ts";
import type { Batch } from "../vector/batch.ts";
import type { BatchStream } from "./batch-stream.ts";
import { logOf, type ReadOptions } from "./options.ts";
import type { ByteSource } from "./bytes.ts";

/** How much of a table has been read, counted from its first record. */
export interface Progress {
  readonly lines: number;
  readonly records: number;
  /** What a speculative read has taken for granted about values. */
  readonly logged?: LogEntries;
}

export interface MorselStart extends Progress {
  /** The offset in the file. */
  readonly byte: number;
  /** In a scan with `edges`: whether the read goes on to the row group at this one. Without it, it goes to the end. */
  reaches?(edge: number): boolean | Promise<boolean>;
}

/** A stretch of an input that starts and ends with a record. */
export interface Morsel {
  readonly records: BatchStream;
  /** What this morsel alone has held so far. */
  progress(): Progress;
}

/** Plain data from which another thread can make the same scan. plan/ says what scans and steps there are. */
export interface Fragment<Scan = unknown, Step = unknown> {
  /** The input's path, if other threads can open it. */
  readonly file?: string;
  readonly scan: Scan;
  readonly steps: readonly Step[];
}

/** How morsels of one input are read, and taken through any steps, apart from each other. */
export interface SplittableScan {
  /** The offset of the first record. */
  readonly firstByte: number;
  /** Its line, in a format whose records cannot be located by their offsets. */
  readonly firstLine?: number;
  /**
   * For a file in row groups: the offset of each in the inflated whole, and of the end. They stand in for offsets in the
   * file, which such a scan reads for itself.
   */
  readonly edges?: Float64Array;
  /** Missing once any step is opaque. */
  readonly fragment?: Fragment;
  /** Guesses the last place in `bytes`, which lie at offset `byte`, where a record ends. Gives 0 if it cannot. */
  cut(bytes: Uint8Array, byte: number): number;
  /** Is told of each speculative read in its turn, and says whether that fits those before it. */
  accept?(progress: Progress): boolean;
  /**
   * Reads from the start of a record. A speculative read must end with a record, and anything that the user would be
   * told of is an error instead. So one that succeeds proves that the next morsel starts at a record.
   */
  read(source: ByteSource, start: MorselStart, isSpeculative: boolean): Morsel;
}

/**
 * Turns one part into plain data. Bytes are best put in `room`, which is passed between threads without a copy, and given
 * as the result or as its `bytes`.
 */
export type PartWork<Result, Stream = BatchStream> = (records: Stream, room: Uint8Array) => Promise<Result>;

/** The results of the leading parts of a stream, in order. Each is valid until the next is asked for. */
export interface Parts<Result, Stream = BatchStream> extends AsyncIterable<Result> {
  /** The records after the last result that was taken. They must be read, in the ordinary way. */
  rest(): Stream;
}

/** `endSoon` keeps a long morsel from growing further. */
export type MorselWork<Result> = (records: BatchStream, room: Uint8Array, endSoon: () => void) => Promise<Result>;

export interface MorselTask<Result> {
  readonly work: MorselWork<Result>;
  /** For a Worker, if the result of `work` cannot be sent as it is. */
  readonly sentWork?: MorselWork<Result>;
  /** The same work as plain data. Without it, Workers must run the commands that lead up to it. */
  readonly sink?: unknown;
  /** Says that results are costly to merge, so that a few long morsels are best. */
  readonly wantsFewMorsels?: boolean;
  /** Is shown the first batch, on this thread. A result cannot say what format its columns have, but a batch can. */
  seeFirst?(batch: Batch): void;
}

/** It is found on a source that is worth spreading over threads. */
export interface Scheduler {
  /** Undefined if it is too late to split the source. */
  run<Result>(scan: SplittableScan, task: MorselTask<Result>): Parts<Result> | undefined;
}

/** In a speculative read, in place of a warning. */
export function failSpeculation(): never {
  throw new Error("This morsel must be read in its turn");
}

/** The options of a speculative read. */
export function speculativeOptions<Options extends ReadOptions>(options: Options): Options {
  return { ...options, onError: "fail", warn: failSpeculation, onFault: options.onFault && failSpeculation };
}

/**
 * Gives each speculative read of a scan a reading log of its own, which is checked against those before it in its turn.
 * Formats outlive their morsel, as in a sort, so they ask for the `current` log each time. A thread reads one morsel at a
 * time.
 */
export class MorselLogs {
  readonly #whole: () => ReadingLog;
  #morsel?: ReadingLog;

  constructor(options: ReadOptions) {
    this.#whole = logOf(options);
  }

  readonly current = (): ReadingLog => this.#morsel ?? this.#whole();

  keptFor(scan: SplittableScan): SplittableScan {
    return {
      ...scan,
      accept: (progress) =>
        (!progress.logged || this.#whole().absorb(progress.logged)) && (scan.accept?.(progress) ?? true),
      read: (source, start, isSpeculative) => {
        const log = this.#morsel = isSpeculative ? new ReadingLog() : undefined;
        const { records, progress } = scan.read(source, start, isSpeculative), { close } = records.hints;
        const closeToo = (): void | Promise<void> => {
          if (this.#morsel === log) this.#morsel = undefined;
          return close?.();
        };
        return {
          records: records.withHints({ close: closeToo }),
          progress: () => ({ ...progress(), logged: log?.entries() }),
        };
      },
    };
  }
}

/** Options without their callbacks, as a Worker can be sent them. */
export function plainOptions<Options extends object>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => typeof value !== "function")) as Options;
}

/** A scan whose morsels go through one more step. Without `step`, that is opaque. */
export function withStep(
  scan: SplittableScan,
  transform: (records: BatchStream) => BatchStream,
  step?: unknown,
): SplittableScan {
  const { fragment } = scan;
  return {
    ...scan,
    fragment: fragment && step ? { ...fragment, steps: [...fragment.steps, step] } : undefined,
    read(source, start, isSpeculative): Morsel {
      const morsel = scan.read(source, start, isSpeculative);
      return { ...morsel, records: transform(morsel.records) };
    },
  };
}
