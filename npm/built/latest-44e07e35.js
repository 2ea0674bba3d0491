// Made by `deno task package`.
import{a}from"./chunk-da65476e.js";import"./chunk-a9d3d047.js";import"./chunk-c345f1c5.js";export{a as latestRecords};
