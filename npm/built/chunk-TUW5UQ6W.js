// Made by `deno task package`.
import{a as o}from"./chunk-XUSV3KOD.js";var t=globalThis.Deno;async function e(){t??=(await import("./node-runtime-EJJYNMUD.js")).default}o(e,"loadRuntime");export{t as a,e as b};
