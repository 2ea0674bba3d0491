// Made by `deno task package`.
import{a as i}from"./chunk-c345f1c5.js";function o(t,r){let n=new Uint8Array(t.length+7>>3);for(let e=0;e<t.length;e++)(t[e]?1:0)===r&&(n[e>>3]|=1<<(e&7));return n}i(o,"packBits");function c(t){let r=0;for(let n=0;t&&n<t.length;n++)t[n]&&r++;return r}i(c,"countSet");export{o as a,c as b};
