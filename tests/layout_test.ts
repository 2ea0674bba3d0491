import assert from "node:assert/strict";

const ROOT = new URL("../", import.meta.url);
const LIBRARIES = Object.keys(JSON.parse(Deno.readTextFileSync(new URL("deno.json", ROOT))).imports);

function* imports(folder) {
  for (const entry of Deno.readDirSync(new URL(folder, ROOT))) {
    const file = folder + entry.name;
    if (entry.isDirectory) yield* imports(`${file}/`);
    if (!file.endsWith(".ts")) continue;
    const text = Deno.readTextFileSync(new URL(file, ROOT));
    for (const [, specifier] of text.matchAll(/(?:^(?:import|export|\}).* from |^import |\bimport\(\s*)"([^"]+)"/gm)) {
      const path = specifier.startsWith(".")
        ? new URL(specifier, new URL(file, ROOT)).href.slice(ROOT.href.length)
        : undefined;
      yield { file, specifier, path };
    }
  }
}

Deno.test("core imports no plugin", () => {
  const found = [...imports("core/")];
  assert.ok(found.length > 100);
  assert.deepEqual(found.filter(({ path }) => path && !path.startsWith("core/")), []);
});

const LAYERS = "base wasm values vector io expr formats plan exec api sandbox cli workers".split(" ");

Deno.test("a folder of core imports only those before it", () => {
  const layerOf = (path) => LAYERS.indexOf(path.split("/")[1]);
  const found = [...imports("core/")].filter(({ file, path }) => path && file.split("/").length > 2);
  assert.deepEqual(found.filter(({ file }) => layerOf(file) < 0), []);
  // The public API is the face of api/.
  const upward = ({ file, path }) => layerOf(path.replace(/^core\/[^/]+$/, "core/api")) > layerOf(file);
  assert.deepEqual(found.filter(upward), []);
});

Deno.test("a plugin imports only tk, its own folder and pinned libraries", () => {
  const found = [...imports("plugins/")];
  const allowed = ({ file, specifier, path }) =>
    path
      ? path.split("/", 2).join() === file.split("/", 2).join()
      : specifier.startsWith("node:") || LIBRARIES.some((name) => `${specifier}/`.startsWith(`${name}/`));
  assert.ok(found.length > 50);
  assert.deepEqual(found.filter((entry) => !allowed(entry)), []);
});
