// Made by `deno task package`.
import{a,b}from"./chunk-TUW5UQ6W.js";import"./chunk-XUSV3KOD.js";export{a as Deno,b as loadRuntime};
