// Bundles the page of view-points into a module, so that serving it needs no file and no permission.
// Usage: deno task page [--check]
import { run } from "./build/run.ts";

Deno.chdir(new URL("../plugins/acfr/points/viewer/", import.meta.url));
const TARGET = "built/page.ts", bundle = Deno.makeTempFileSync({ suffix: ".js" });
await run(Deno.execPath(), ["check", "--quiet", "page/main.ts"]);
await run(Deno.execPath(), ["bundle", "--quiet", "--minify", "--platform=browser", "--output", bundle, "page/main.ts"]);
const assets = {
  "index.html": Deno.readTextFileSync("page/index.html"),
  "style.css": Deno.readTextFileSync("page/style.css"),
  "main.js": Deno.readTextFileSync(bundle),
};
Deno.removeSync(bundle);

const text = "// Generated from ../page/ by `deno task page`.\n// deno-fmt-ignore\n" +
  `export default ${JSON.stringify(assets, null, 2)};\n`;
if (!Deno.args.includes("--check")) Deno.writeTextFileSync(TARGET, text);
else if (Deno.readTextFileSync(TARGET) !== text) {
  console.error("The page of view-points does not match its source: run `deno task page`");
  Deno.exitCode = 1;
}
