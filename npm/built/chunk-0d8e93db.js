// Made by `deno task package`.
import{a as o}from"./chunk-c345f1c5.js";function e(n,r){return Array.from({length:n.length/r},(t,f)=>n.slice(f*r,(f+1)*r))}o(e,"columnsOfGrid");export{e as a};
