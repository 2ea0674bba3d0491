// Made by `deno task package`.
import type { Transform } from "node:stream";
import type { parse } from "./tk.mjs";

/** `parse` for `pipeline`: bytes in, and arrays or, with `header`, objects out. */
export declare function parseTransform(options?: Parameters<typeof parse>[1]): Transform;
