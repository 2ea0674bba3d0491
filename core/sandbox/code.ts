import { encodeText } from "../base/cells.ts";
import { quoted, UsageError } from "../base/errors.ts";
import { systemError } from "../io/files.ts";
import { absolutePath, realPath } from "../io/paths.ts";
import { isWithin } from "./rights.ts";

const MODULE = /\.(m?[jt]s|json)$/;
const MOST_BYTES = 16 << 20;

/** A plugin's files. Each is read once, so the code that is hashed is the code that runs. */
export class PluginCode {
  /** The entry, with links followed. */
  readonly path: string;
  readonly #folder: string;
  /** By the path from the folder, as it was imported. */
  readonly #texts = new Map<string, string>();
  #bytes = 0;

  constructor(entry: string) {
    this.path = realPath(entry);
    this.#folder = this.path.replace(/[^/]*$/, "");
  }

  /** A module in the plugin's folder, or with no arguments the entry. */
  read(specifier?: string, importer = ""): { path: string; text: string } {
    const refuse = (reason: string, hint?: string): never => {
      throw new UsageError(
        `Cannot ${specifier === undefined ? "load" : "import"} ${quoted(specifier ?? this.path)}: ${reason}`,
        { hint },
      );
    };
    const outside = (): never =>
      refuse("it is outside the plugin's folder", 'A plugin imports only "tk" and, by relative path, its own files');
    if (specifier !== undefined && !/^\.\.?\//.test(specifier)) outside();
    const whole = specifier === undefined
      ? this.path
      : absolutePath(this.#folder + importer.replace(/[^/]*$/, "") + specifier);
    if (!isWithin(whole, this.#folder)) outside();
    const path = whole.slice(this.#folder.length);
    if (this.#texts.has(path)) return { path, text: this.#texts.get(path)! };

    const real = realPath(whole);
    if (!isWithin(real, this.#folder)) outside();
    // A plugin that lies in the home folder must not count ~/.config as its own.
    if (specifier !== undefined && /(^|\/)\./.test(real.slice(this.#folder.length))) refuse("it is hidden");
    if (!MODULE.test(path) || !MODULE.test(real)) refuse("a module is a .ts, .js or .json file");
    try {
      const { isFile, size } = Deno.statSync(real);
      if (!isFile) refuse("it is not a file");
      if ((this.#bytes += size) > MOST_BYTES) refuse(`a plugin's code is at most ${MOST_BYTES >> 20} MiB`);
      this.#texts.set(path, Deno.readTextFileSync(real).replace(/^\uFEFF/, ""));
    } catch (error) {
      throw systemError(`read ${quoted(whole)}`, error);
    }
    return { path, text: this.#texts.get(path)! };
  }

  get files(): string[] {
    return [...this.#texts.keys()];
  }

  /** SHA-256 over the names and texts of all files read. */
  async hash(): Promise<string> {
    const digest = await crypto.subtle.digest("SHA-256", encodeText(JSON.stringify([...this.#texts])) as BufferSource);
    return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
  }
}
