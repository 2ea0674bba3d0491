// Made by `deno task package`.
import{b as f,e as d}from"./chunk-cf8f4093.js";import{a as o}from"./chunk-c345f1c5.js";function x(n,i){if(!(n instanceof f)||n.details.at?.source!==void 0)return n;let{message:e,details:a}=n,l=a.excerpt?.split(`
`)[0].trim(),u=o(t=>l?t.split(`
`).findIndex(s=>s.includes(l)):-1,"lineOf"),c=i.find(({text:t})=>u(t)>=0)??i.find(({text:t})=>{let s=t.split("=")[0];return e.includes(d(t))||s[0]==="-"&&(e.includes(d(s))||e.startsWith(`${s} `))});if(!c&&/^(Unknown option |-\S+ (takes|needs|must|cannot) )/.test(e))return n;let{source:p,line:m}=(c??i[0]).at;return a.at={...a.at,source:p,line:m+Math.max(0,u(c?.text??""))},n}o(x,"locateInJob");export{x as locateInJob};
