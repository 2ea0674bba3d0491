// Made by `deno task package`.
import{a as l}from"./chunk-c345f1c5.js";function u(e){if(e.length===1)return[...e[0]];let n=[];return Array.from({length:e.reduce((a,{length:t})=>Math.max(a,t),0)},(a,t)=>{let i=e.map(r=>r[t]?.trim()??""),o=i.findIndex(Boolean);return o<0?"":(n=i.map((r,f)=>f<o?n[f]??"":r),n.filter(Boolean).join(" "))})}l(u,"joinHeaderRows");export{u as a};
