// A plugin's modules never meet the runtime's loader. Each becomes a function whose imports are answered here.
import { type Transform, transform } from "sucrase";
import { quoted, UsageError } from "../../base/errors.ts";
import * as tk from "../../mod.ts";
import { IN_PACKAGE } from "../packages.ts";

/** Gives the path and text of the module that `importer` means by `specifier`; with neither, of the entry. */
export type ReadModule = (specifier?: string, importer?: string) => { path: string; text: string };

interface Module {
  readonly run: (exports: object, require: (specifier: string) => unknown, module?: object) => Promise<void>;
  readonly kind: "es" | "commonjs" | "json";
  readonly imports: Map<string, Module | Error>;
  exports: Record<string, unknown>;
  isVisited?: boolean;
  hasRun?: boolean;
}

type Compiled = Pick<Module, "run" | "kind"> & { code: string };

/** How the transform starts a module that has an `export`. */
const ES_MODULE = '"use strict";Object.defineProperty(exports, "__esModule"';
const PlainFunction = Function as unknown as typeof AsyncFunction;
const AsyncFunction = (async () => {}).constructor as new (...source: string[]) => Module["run"];
/** The lines that the Function constructor puts before a body. */
const HEADER_LINES = 2;
const FILE_MARK = "plugin:", FRAME_MARK = "\n    at ";

/** All of a plugin's code, compiled but not yet run. */
export class ModuleGraph {
  readonly #modules = new Map<string, Module>();
  readonly #entry: Module;
  text = "";

  constructor(private readonly read: ReadModule) {
    this.#entry = this.#compile(read());
  }

  /** Gives the entry's exports. */
  async run(module: Module = this.#entry): Promise<Record<string, unknown>> {
    if (module.isVisited) return module.exports;
    module.isVisited = true;
    for (const imported of module.imports.values()) if (!(imported instanceof Error)) await this.run(imported);
    if (module.kind !== "commonjs") await module.run(module.exports, this.#requireFor(module));
    return module === this.#entry ? this.#exportsOf(module) : module.exports;
  }

  #requireFor(importer: Module): (specifier: string) => unknown {
    return (specifier) => {
      if (specifier === "tk") return { __esModule: true, ...tk };
      const imported = importer.imports.get(specifier) ??
        new UsageError(`Cannot import ${quoted(String(specifier))}: a module's name must be written out, not computed`);
      if (imported instanceof Error) throw imported;
      const exports = this.#exportsOf(imported);
      return imported.kind === "json" && importer.kind === "commonjs" ? exports.default : exports;
    };
  }

  /** As in Node, a CommonJS module runs when it is first required, and may replace its exports. */
  #exportsOf(module: Module): Record<string, unknown> {
    if (module.kind === "commonjs" && !module.hasRun) {
      module.hasRun = true;
      const { run, exports } = module;
      run.call(exports, exports, this.#requireFor(module), {
        get exports(): Module["exports"] {
          return module.exports;
        },
        set exports(value) {
          module.exports = value;
        },
      });
    }
    return module.exports;
  }

  #compile({ path, text }: ReturnType<ReadModule>): Module {
    const known = this.#modules.get(path);
    if (known) return known;
    this.text += text;
    const { code, run, kind } = path.endsWith(".json") ? compileJson(path, text) : compileScript(path, text);
    const module: Module = { run, kind, imports: new Map(), exports: {} };
    this.#modules.set(path, module);
    for (const [, , specifier] of code.matchAll(/\brequire\(\s*(["'`])([^"'`\n]*)\1/g)) {
      if (specifier === "tk" || module.imports.has(specifier)) continue;
      let source;
      try {
        source = this.read(specifier, path);
      } catch (error) {
        // Thrown only if it is imported: the match may lie in a comment.
        module.imports.set(specifier, error as Error);
      }
      if (source) module.imports.set(specifier, this.#compile(source));
    }
    return module;
  }
}

function compileJson(path: string, text: string): Compiled {
  try {
    const value = JSON.parse(text);
    return {
      code: "",
      kind: "json",
      run: (exports) => Promise.resolve(void Object.assign(exports, { __esModule: true, default: value })),
    };
  } catch (error) {
    throw new UsageError(`${path} is not JSON: ${(error as Error).message}`);
  }
}

function compileScript(path: string, text: string): Compiled {
  try {
    const options = { disableESTransforms: true, keepUnusedImports: true };
    const isPackaged = IN_PACKAGE.test(path) && path.endsWith(".js");
    const transforms: Transform[] = isPackaged ? ["imports"] : ["typescript", "imports"];
    const { code } = transform(text.replace(/^#!.*/, ""), { transforms, ...options });
    const body = `"use strict";${withoutLoading(code)}\n//# sourceURL=${FILE_MARK}${encodeURI(path)}`;
    return path.endsWith(".cjs") || (isPackaged && !code.startsWith(ES_MODULE))
      ? { code, kind: "commonjs", run: new PlainFunction("exports", "require", "module", body) }
      : { code, kind: "es", run: new AsyncFunction("exports", "require", body) };
  } catch (error) {
    const problem = /escaped characters/.test(String(error))
      ? "import.meta is not available in the sandbox"
      : undefined;
    throw new UsageError(`${path} does not compile: ${problem ?? (error as Error).message}`);
  }
}

/**
 * Spells a letter of every `import` as an escape. In a string, a pattern or a name that means the same, but a keyword
 * so spelled is a syntax error: an `import()` that the transform missed cannot run, however the two parsers differ.
 * The comments that point the runtime at a file are spoiled in the same way.
 */
export function withoutLoading(code: string): string {
  return code.replace(/import(?!\w)/g, "i\\u006dport").replace(/source(?=(Mapping)?URL\s*=)/g, "s\\u006furce");
}

interface CallSite {
  getScriptNameOrSourceURL(): string | undefined;
  getLineNumber(): number;
}

/** Makes every stack trace a list of the plugin's own files and lines, which the runtime's would not name. */
export function traceOnlyPlugin(): void {
  Reflect.set(Error, "prepareStackTrace", (error: Error, sites: CallSite[]) => {
    const places = sites.flatMap((site) => {
      const file = site.getScriptNameOrSourceURL();
      return file?.startsWith(FILE_MARK)
        ? `${decodeURI(file.slice(FILE_MARK.length))}:${site.getLineNumber() - HEADER_LINES}`
        : [];
    });
    return [String(error), ...places].join(FRAME_MARK);
  });
}
