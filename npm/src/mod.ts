/** What programs import as `tk`: the API that plugins have, and whole calls, which need the built-in plugins. */

export * from "../../core/mod.ts";
export { check, type CheckReport } from "./check.ts";
export { type Scan, scan } from "./scan.ts";
