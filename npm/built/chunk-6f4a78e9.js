// Made by `deno task package`.
import{a as e}from"./chunk-c345f1c5.js";function s(r,n){let t={type:"module",name:String(r),deno:{permissions:n}};if(r instanceof URL)return new Worker(r,t);let o=import.meta.url.endsWith(".ts")?new URL(`../workers/${r}.ts`,import.meta.url):import.meta.url.replace(/(workers\/)?[^/]*$/,`workers/${r}.js`);return new Worker(o,t)}e(s,"startWorker");export{s as a};
