// Made by `deno task package`.
import{b as a,d as o}from"./chunk-cf8f4093.js";import{a as r}from"./chunk-c345f1c5.js";var s=50;function w({source:e,start:n,end:t}){return e.slice(n,t)}r(w,"spanText");function T({source:e,start:n},{end:t}){return{source:e,start:n,end:t}}r(T,"spanning");function $({source:e,start:n,end:t},x,d){let l=e.slice(0,n).lastIndexOf(`
`)+1,i=`${e}
`.indexOf(`
`,n),c=Math.min(t,i,n+s),p=Math.max(l,n-s),f=Math.min(i,c+s),h=(p>l?"...":"")+o(e.slice(p,n)),m=o(e.slice(n,c)),g=o(e.slice(c,f))+(f<i?"...":""),u=" ".repeat([...h].length)+"^".repeat(Math.max(1,[...m].length));return new a(x,{excerpt:`${h}${m}${g}
${u}`,hint:d})}r($,"errorAt");function k(e){try{return e()}catch(n){throw n instanceof RangeError&&n.message.includes("call stack")?new a("The expression is nested too deeply to run",{hint:"Split it into several statements"}):n}}r(k,"withinStack");export{w as a,T as b,$ as c,k as d};
