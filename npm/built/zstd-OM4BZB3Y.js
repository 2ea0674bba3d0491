// Made by `deno task package`.
import{a,b}from"./chunk-MTAAXMBY.js";import"./chunk-XUSV3KOD.js";export{a as ZSTD_OPTIONS,b as ZstdFrames};
