// Made by `deno task package`.
import{a}from"./chunk-da65476e.js";import"./chunk-2fe095cf.js";import"./chunk-c345f1c5.js";export{a as latestRecords};
