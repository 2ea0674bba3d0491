// Made by `deno task package`.
import{a as o}from"./chunk-c345f1c5.js";var t=globalThis.Deno;async function e(){t??=(await import("./node-runtime-83ba1e99.js")).default}o(e,"loadRuntime");export{t as a,e as b};
