import { encodeText } from "../base/cells.ts";
import { quoted, UsageError } from "../base/errors.ts";
import { systemError } from "../io/files.ts";
import { absolutePath, infoOf, realPath } from "../io/paths.ts";
import type { Unchecked } from "./channel.ts";
import { candidatePaths, exportedPath, IN_PACKAGE, splitSpecifier } from "./packages.ts";
import { isWithin } from "./rights.ts";

export const MODULE = /\.(m?[jt]s|cjs|json)$/;
const MOST_BYTES = 16 << 20;

type Refuse = (reason: string, hint?: string) => never;

export function kindOfPath(path: string): "file" | "folder" | undefined {
  const info = infoOf(path);
  return info && (info.isDirectory ? "folder" : "file");
}

/** A plugin's files. Each is read once, so the code that is hashed is the code that runs. */
export class PluginCode {
  /** The entry, or the folder whose package.json names it, with links followed. */
  readonly path: string;
  readonly #folder: string;
  /** By the path from the folder, as it was imported. */
  readonly #texts = new Map<string, string>();
  #bytes = 0;

  constructor(path: string) {
    this.path = realPath(path);
    this.#folder = kindOfPath(this.path) === "folder"
      ? this.path.replace(/\/?$/, "/")
      : this.path.replace(/[^/]*$/, "");
  }

  /** A module in the plugin's folder, or with no arguments the entry. */
  read(specifier?: string, importer = ""): { path: string; text: string } {
    const refuse: Refuse = (reason, hint) => {
      throw new UsageError(
        `Cannot ${specifier === undefined ? "load" : "import"} ${quoted(specifier ?? this.path)}: ${reason}`,
        { hint },
      );
    };
    if (specifier === undefined) return this.#read(this.#entry(refuse), refuse);
    const from = importer.replace(/[^/]*$/, "");
    if (!/^\.\.?(\/|$)/.test(specifier)) return this.#read(this.#inPackage(specifier, from, refuse), refuse);
    const whole = this.#folder + from + specifier;
    return this.#read(IN_PACKAGE.test(importer) ? this.#completed(whole) : whole, refuse);
  }

  /** Reads the files that it had when it was added, and runs none. */
  readAll(files: readonly string[]): this {
    this.read();
    for (const file of files.slice(1)) this.read(`./${file}`);
    return this;
  }

  get files(): string[] {
    return [...this.#texts.keys()];
  }

  get texts(): ReadonlyMap<string, string> {
    return this.#texts;
  }

  /** SHA-256 over the names and texts of all files read. */
  async hash(): Promise<string> {
    const digest = await crypto.subtle.digest("SHA-256", encodeText(JSON.stringify([...this.#texts])) as BufferSource);
    return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
  }

  #entry(refuse: Refuse): string {
    if (this.path.length > this.#folder.length) return this.path;
    const { main } = this.#packageJson(this.#folder, refuse) ?? {};
    if (typeof main === "string") return this.#completed(this.#folder + main);
    if (kindOfPath(`${this.#folder}mod.ts`)) return `${this.#folder}mod.ts`;
    return refuse('it has neither a package.json with "main" nor a mod.ts');
  }

  /** Looks in each node_modules from the importer's folder up to the plugin's, and no higher. */
  #inPackage(specifier: string, from: string, refuse: Refuse): string {
    const [name, subpath] = splitSpecifier(specifier) ?? outside(refuse);
    for (let parent = from;; parent = parent.replace(/[^/]*\/$/, "")) {
      const root = `${this.#folder}${parent}node_modules/${name}/`, declared = this.#packageJson(root, refuse);
      if (declared) {
        return this.#completed(root + (exportedPath(declared, subpath) ?? refuse(`${name} does not export it`)));
      }
      if (parent === "") return outside(refuse);
    }
  }

  /** It decides what runs, so it is hashed with the code. */
  #packageJson(folder: string, refuse: Refuse): Unchecked {
    if (kindOfPath(`${folder}package.json`) !== "file") return undefined;
    const { path, text } = this.#read(`${folder}package.json`, refuse);
    try {
      return Object(JSON.parse(text));
    } catch {
      return refuse(`${path} is not JSON`);
    }
  }

  #completed(path: string): string {
    const isModule = (whole: string): boolean =>
      this.#texts.has(whole.slice(this.#folder.length)) || kindOfPath(whole) === "file";
    return candidatePaths(absolutePath(path)).find((whole) => isWithin(whole, this.#folder) && isModule(whole)) ?? path;
  }

  #read(named: string, refuse: Refuse): { path: string; text: string } {
    const whole = absolutePath(named);
    if (!isWithin(whole, this.#folder)) outside(refuse);
    const path = whole.slice(this.#folder.length);
    if (this.#texts.has(path)) return { path, text: this.#texts.get(path)! };

    const real = realPath(whole);
    if (!isWithin(real, this.#folder)) outside(refuse);
    // A plugin that lies in the home folder must not count ~/.config as its own.
    if (named !== this.path && /(^|\/)\./.test(real.slice(this.#folder.length))) refuse("it is hidden");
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
}

function outside(refuse: Refuse): never {
  return refuse(
    "it is outside the plugin's folder",
    'A plugin imports only "tk", its own files by relative path, and the packages in its own node_modules',
  );
}
