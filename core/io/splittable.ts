import type { BatchStream } from "./batch-stream.ts";
import type { ByteSource } from "./bytes.ts";

/** How much of a table has been read, counted from its first record. */
export interface Progress {
  readonly lines: number;
  readonly records: number;
}

export interface PartStart extends Progress {
  /** The offset in the file. */
  readonly byte: number;
}

export interface Part {
  readonly records: BatchStream;
  /** What this part alone has held so far. */
  progress(): Progress;
}

/** How a format reads stretches of one input apart from each other. */
export interface SplittableScan {
  /** The offset of the first record. */
  readonly firstByte: number;
  /** Its line, in a format whose records cannot be located by their offsets. */
  readonly firstLine?: number;
  /** Guesses the last place in `bytes`, which lie at offset `byte`, where a record ends. Gives 0 if it cannot. */
  cut(bytes: Uint8Array, byte: number): number;
  /**
   * Reads from the start of a record. On trial, the stretch must end with a record, and anything that the user would
   * be told of is an error instead. So a part that passes its trial proves that the next one starts at a record.
   */
  read(source: ByteSource, start: PartStart, isSpeculative: boolean): Part;
}

/**
 * Turns one part into plain data. Bytes are best put in `room`, which is passed between threads without a copy, and given
 * as the result or as its `bytes`. The first part that has any records is always seen by the main thread.
 */
export type PartWork<Result, Stream = BatchStream> = (records: Stream, room: Uint8Array) => Promise<Result>;

/** The results of the leading parts of a stream, in order. Each is valid until the next is asked for. */
export interface Parts<Result, Stream = BatchStream> extends AsyncIterable<Result> {
  /** The records after the last result that was taken. They must be read, in the ordinary way. */
  rest(): Stream;
}

/** The host's side: it is found on a source that is worth spreading over threads. */
export interface Scheduler {
  /** Undefined if it is too late to divide the source. */
  inParts<Result>(splittable: SplittableScan, work: PartWork<Result>, partBytes?: number): Parts<Result> | undefined;
}

/** For a trial, in place of a warning. */
export function failSpeculation(): never {
  throw new Error("This part must be read in its turn");
}
