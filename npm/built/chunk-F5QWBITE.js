// Made by `deno task package`.
import{a}from"./chunk-XUSV3KOD.js";var o={summary:"Apache Arrow IPC file (Feather version 2)",read:a(async(r,e)=>(await import("./reader-GM4P3M3W.js")).readArrow(r,e),"read"),write:a(async(r,e)=>(await import("./writer-RJ3NKWK3.js")).writeArrow(r,e,"file"),"write")};export{o as a};
