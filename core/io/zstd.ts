// `node:zlib` decodes zstd and verifies its checksums, but it stops without a word after the first frame of a chunk, and
// takes a frame that is cut short for a whole one. So the frames are found here, by RFC 8878.

const MAGIC = 0xfd2fb528, SKIPPABLE_MAGIC = 0x184d2a50;
const RLE_BLOCK = 1, CHECKSUM_BYTES = 4;
const WINDOW_LOG_MAX = 100;

/** As large a window as `zstd --long=31` asks for. Only what a frame fills of it takes memory. */
export const ZSTD_OPTIONS = { params: { [WINDOW_LOG_MAX]: 31 } };

export interface FramePiece {
  readonly bytes: Uint8Array;
  readonly endsFrame: boolean;
}

/** What the parser asks for next: a little-endian number of so many bytes, or that so many be passed over. */
type Step = { read: number } | { skip: number } | "end of frame";

/** Cuts zstd at the ends of its frames, wherever its chunks end. */
export class ZstdFrames {
  readonly #steps: Generator<Step, never, number>;
  #step: Step;
  #done = 0;
  #value = 0;
  #isInFrame = false;

  constructor(private readonly damaged: (reason: string) => Error) {
    this.#steps = this.#parse();
    this.#step = this.#steps.next().value;
  }

  *cut(chunk: Uint8Array): Generator<FramePiece, void> {
    let start = 0;
    for (let at = 0;;) {
      const step = this.#step;
      if (step === "end of frame") {
        yield { bytes: chunk.subarray(start, start = at), endsFrame: true };
        this.#isInFrame = false;
      } else {
        const length = "read" in step ? step.read : step.skip, count = Math.min(length - this.#done, chunk.length - at);
        for (let i = 0; "read" in step && i < count; i++) this.#value += chunk[at + i] * 256 ** (this.#done + i);
        at += count;
        this.#isInFrame ||= count > 0;
        if ((this.#done += count) < length) break;
      }
      this.#step = this.#steps.next(this.#value).value;
      this.#done = this.#value = 0;
    }
    if (start < chunk.length) yield { bytes: chunk.subarray(start), endsFrame: false };
  }

  end(): void {
    if (this.#isInFrame) throw this.damaged("unexpected end of file");
  }

  *#parse(): Generator<Step, never, number> {
    for (;;) {
      const magic = yield { read: 4 };
      if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) yield { skip: yield { read: 4 } };
      else if (magic === MAGIC) yield* frameAfterMagic();
      else throw this.damaged("it has bytes that belong to no frame");
      yield "end of frame";
    }
  }
}

function* frameAfterMagic(): Generator<Step, void, number> {
  const descriptor = yield { read: 1 }, isOneSegment = descriptor >> 5 & 1;
  const windowBytes = 1 - isOneSegment, dictionaryBytes = [0, 1, 2, 4][descriptor & 3];
  yield { skip: windowBytes + dictionaryBytes + [isOneSegment, 2, 4, 8][descriptor >> 6] };
  for (let header = 0; !(header & 1);) {
    header = yield { read: 3 };
    yield { skip: (header >> 1 & 3) === RLE_BLOCK ? 1 : header >> 3 };
  }
  if (descriptor & 4) yield { skip: CHECKSUM_BYTES };
}
