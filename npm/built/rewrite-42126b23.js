// Made by `deno task package`.
import{a}from"./chunk-79073691.js";import"./chunk-c345f1c5.js";export{a as withChildren};
