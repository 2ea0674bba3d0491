import { Decompress } from "fzstd";
import { InputError } from "../errors.ts";
import { type ByteSource, readChunks } from "./bytes.ts";

/** Four bytes can stand for 128 KiB, so this bounds what is held at once to 64 MiB. */
const STEP_BYTES = 2048;

export async function* unzstd(source: ByteSource): AsyncGenerator<Uint8Array> {
  const blocks: Uint8Array[] = [];
  const decoder = new Decompress((block) => blocks.push(block));
  function push(bytes: Uint8Array, isLast: boolean): Uint8Array[] {
    try {
      decoder.push(bytes, isLast);
      return blocks.splice(0);
    } catch (error) {
      throw new InputError(`Cannot undo zstd: ${(error as Error).message}`, {
        at: { source: source.name },
        hint: "The file is damaged or cut short",
      });
    }
  }
  for await (const chunk of readChunks(source)) {
    // Copies, because the decoder holds on to them until it has a whole block.
    for (let at = 0; at < chunk.length; at += STEP_BYTES) yield* push(chunk.slice(at, at + STEP_BYTES), false);
  }
  yield* push(new Uint8Array(0), true);
}
