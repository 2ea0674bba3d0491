// Made by `deno task package`.
import{a}from"./chunk-c345f1c5.js";var o={summary:"Apache Arrow IPC file (Feather version 2)",read:a(async(r,e)=>(await import("./reader-795e0158.js")).readArrow(r,e),"read"),write:a(async(r,e)=>(await import("./writer-9136666f.js")).writeArrow(r,e,"file"),"write")};export{o as a};
