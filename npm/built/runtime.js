// Made by `deno task package`.
import{a,b}from"./chunk-8aac8dc4.js";import"./chunk-c345f1c5.js";export{a as Deno,b as loadRuntime};
