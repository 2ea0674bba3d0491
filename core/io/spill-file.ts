import { quoted } from "../base/errors.ts";
import { systemError } from "./files.ts";

/** A temporary file for what does not fit in memory. It loses its name at once, so nothing can leave it behind. */
export class SpillFile {
  size = 0;
  #file?: Deno.FsFile;

  constructor(private readonly folder: string) {
    this.#attempt(() => {
      const path = Deno.makeTempFileSync({ dir: folder, prefix: "tk-spill-" });
      try {
        this.#file = Deno.openSync(path, { read: true, append: true });
      } finally {
        Deno.removeSync(path);
      }
    });
  }

  append(bytes: Uint8Array): void {
    this.#attempt(() => {
      for (let done = 0; done < bytes.length;) done += this.#file!.writeSync(bytes.subarray(done));
    });
    this.size += bytes.length;
  }

  /** Fills `into` from `position` on, and gives the position after that. */
  read(into: Uint8Array, position: number): number {
    this.#attempt(() => {
      this.#file!.seekSync(position, Deno.SeekMode.Start);
      for (let done = 0, count; done < into.length; done += count) {
        if (!(count = this.#file!.readSync(into.subarray(done)) ?? 0)) throw new Error("It was cut short");
      }
    });
    return position + into.length;
  }

  /** Frees its room on the disk. May be called more than once. */
  close(): void {
    this.#file?.close();
    this.#file = undefined;
  }

  #attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      const hint = "Name another folder with --temp-dir or TMPDIR, or raise --memory";
      throw systemError(`use a temporary file in ${quoted(this.folder)}`, error, hint);
    }
  }
}
