// Made by `deno task package`.
import{a,b,c}from"./chunk-906b0cf8.js";import"./chunk-7121a550.js";import"./chunk-2fe095cf.js";import"./chunk-cf8f4093.js";import"./chunk-c345f1c5.js";export{c as csvLine,b as withBackslashes,a as withoutFormulas};
