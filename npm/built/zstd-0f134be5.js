// Made by `deno task package`.
import{a,b}from"./chunk-2638d21c.js";import"./chunk-c345f1c5.js";export{a as ZSTD_OPTIONS,b as ZstdFrames};
