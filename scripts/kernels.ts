// Compiles each `assembly/NAME.ts` to `built/NAME.ts` beside it, which holds the WebAssembly as base64.
// An `assembly/_NAME.ts` is for its neighbours to import.
// Usage: deno task kernels [--check] [NAME...]
import asc from "assemblyscript/asc";
import { encodeBase64 } from "../core/base/base64.ts";

const ROOT = new URL("../", import.meta.url);
// A memory that is known to have a page spares each access a second bounds check.
// Warning 201 is about 64-bit addresses, which no kernel has.
const COMPILER_FLAGS =
  "-O3 --enable simd --runtime stub --importMemory --initialMemory 1 --disableWarning 201 --noAssert".split(" ");
const DATA_SECTION = 11;

function* kernelSources(folder: URL): Generator<URL> {
  for (const entry of Deno.readDirSync(folder)) {
    if (entry.isDirectory) yield* kernelSources(new URL(`${entry.name}/`, folder));
    else if (folder.pathname.endsWith("/assembly/") && !entry.name.startsWith("_")) yield new URL(entry.name, folder);
  }
}

async function compile(source: URL): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(["kernel.ts", "--outFile", "kernel.wasm", ...COMPILER_FLAGS], {
    readFile: (name: string) =>
      /^(kernel|_[\w-]+)\.ts$/.test(name)
        ? Deno.readTextFileSync(name === "kernel.ts" ? source : new URL(name, source)).replaceAll('.ts";', '";')
        : null,
    writeFile: (_name: string, contents: Uint8Array | string) => {
      if (typeof contents !== "string") binary = contents;
    },
    listFiles: () => [],
  });
  if (error || !binary) throw new Error(`Cannot compile ${source.pathname}:\n${stderr}`);
  // Kernels share an arena's memory, where a data section would overwrite the owner's bytes.
  if (sectionIds(binary).includes(DATA_SECTION)) throw new Error(`${source.pathname} has static data`);
  return binary;
}

function sectionIds(binary: Uint8Array): number[] {
  const ids: number[] = [];
  for (let at = 8; at < binary.length;) {
    ids.push(binary[at++]);
    let size = 0, shift = 0;
    do {
      size |= (binary[at] & 0x7f) << shift;
      shift += 7;
    } while (binary[at++] & 0x80);
    at += size;
  }
  return ids;
}

const names = Deno.args.filter((argument) => argument !== "--check");
for (const source of ["core/", "plugins/"].flatMap((folder) => [...kernelSources(new URL(folder, ROOT))])) {
  const file = source.pathname.split("/").at(-1)!;
  if (names.length > 0 && !names.includes(file.replace(/\.ts$/, ""))) continue;
  const target = new URL(`../built/${file}`, source);
  const base64 = encodeBase64(await compile(source));
  const text = `// Generated from ../assembly/${file} by \`deno task kernels\`.\nexport default "${base64}";\n`;
  if (!Deno.args.includes("--check")) {
    Deno.mkdirSync(new URL(".", target), { recursive: true });
    Deno.writeTextFileSync(target, text);
  } else if (Deno.readTextFileSync(target) !== text) {
    console.error(`${target.pathname} does not match its source: run \`deno task kernels\``);
    Deno.exitCode = 1;
  }
}
