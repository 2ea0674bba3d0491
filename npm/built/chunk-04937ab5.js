// Made by `deno task package`.
import{o as T}from"./chunk-2fe095cf.js";import{a as E}from"./chunk-c345f1c5.js";var u=256<<20;function _(o,r){return r<=o.length?o:T(o,r+Math.min(7*r,u/o.BYTES_PER_ELEMENT))}E(_,"withRoomFor");function c(o,r,t){for(let n=0,f=o[r];n<t.length;n++)o[r+n+1]=f+=t[n]}E(c,"addOffsets");export{_ as a,c as b};
