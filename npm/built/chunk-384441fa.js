// Made by `deno task package`.
import{a as t}from"./chunk-c345f1c5.js";function r({takes:e}){return Object.keys(e).join(", ")}t(r,"usageOf");function o(e,n){return new RegExp(`\\b${n}\\s*\\(`).test(e)}t(o,"mayCall");export{r as a,o as b};
