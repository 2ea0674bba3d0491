// Usage: deno task types [--check]   Makes the declarations that `tk plugin new` writes as tk.d.ts, from core/mod.ts.
import { publicDeclarations } from "./build/declarations.ts";

const TARGET = "plugins/plugin/built/declarations.ts";

Deno.chdir(new URL("..", import.meta.url));
const text = JSON.stringify(publicDeclarations("core/mod.ts"));
const source = `// deno-fmt-ignore-file\n// Made by \`deno task types\`.\nexport default ${text};\n`;
if (!Deno.args.includes("--check")) Deno.writeTextFileSync(TARGET, source);
else if (Deno.readTextFileSync(TARGET) !== source) throw new Error(`${TARGET} is out of date: run \`deno task types\``);
