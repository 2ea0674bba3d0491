// Made by `deno task package`.
import{a as u,b as i,c as y}from"./chunk-82821f4d.js";import"./chunk-0a8f74fd.js";import"./chunk-2638d21c.js";import"./chunk-e2a6ef12.js";import{a as m}from"./chunk-a8376799.js";import"./chunk-a4c1324a.js";import"./chunk-6fb48b3e.js";import"./chunk-8e782791.js";import"./chunk-fb1b7e28.js";import"./chunk-cedf7648.js";import"./chunk-43416bea.js";import"./chunk-63c69c86.js";import"./chunk-b4933528.js";import"./chunk-d7ce992a.js";import"./chunk-94ab623c.js";import"./chunk-2db4dadf.js";import"./chunk-17c4f1c3.js";import"./chunk-b46b55ab.js";import"./chunk-9d41c667.js";import"./chunk-afbad05a.js";import"./chunk-6e90e470.js";import"./chunk-1059b77f.js";import"./chunk-d8b84199.js";import"./chunk-9c427bc7.js";import"./chunk-b379351b.js";import"./chunk-565fc3cc.js";import"./chunk-30c95f9c.js";import"./chunk-84ef93d3.js";import"./chunk-9a48877d.js";import"./chunk-f3f1424e.js";import"./chunk-76d9a256.js";import"./chunk-ba6e6004.js";import"./chunk-515e8536.js";import"./chunk-1a5b7be7.js";import"./chunk-7121a550.js";import"./chunk-6f4a78e9.js";import"./chunk-3b276d7a.js";import"./chunk-a336060c.js";import"./chunk-0d886362.js";import"./chunk-f45bce06.js";import"./chunk-0796d950.js";import"./chunk-c28925b8.js";import"./chunk-a961634f.js";import"./chunk-c22818d6.js";import"./chunk-557d5685.js";import"./chunk-47021732.js";import"./chunk-24bb79d9.js";import"./chunk-663c076f.js";import"./chunk-28d4890e.js";import"./chunk-4b0d4d15.js";import"./chunk-bda97dd0.js";import"./chunk-678c1618.js";import"./chunk-9b685122.js";import"./chunk-c62f9d75.js";import"./chunk-b1f66d32.js";import"./chunk-a9d3d047.js";import"./chunk-4683b9b3.js";import"./chunk-398274d3.js";import{b as l,e as h}from"./chunk-d1bbbeb1.js";import{a}from"./chunk-c345f1c5.js";var k=`second,depth
0,1.5
1,1.7
2,2.4
3,2.2
`,K=m({summary:"Keep the last records",options:{count:{type:"string",short:"n",placeholder:"N|+K",default:"10",help:"Records to keep; +K keeps all from the Kth"},by:u},wholeInput:a(()=>"picks","wholeInput"),examples:[{task:"Look at the end of a log",args:["-n","2"],stdin:k,stdout:`second,depth
2,2.4
3,2.2
`},{task:"Drop the first record",args:["-n","+2"],stdin:k,stdout:`second,depth
1,1.7
2,2.4
3,2.2
`}],run({input:t,options:r}){let e=Number(r.count);if(!/^\+?\d+$/.test(r.count)||!Number.isSafeInteger(e))throw new l(`-n takes a whole number from 0, or +K, not ${h(r.count)}`);let c=r.count.startsWith("+"),{by:s}=r;if(s)return c?i(t,s,o=>o>=e):y(t,s,e);if(c)return t.derive(t.schema,p(t,e-1));let d=0;return t.latestBySlot(({length:o})=>{let f=new Int32Array(o).fill(-1);for(let n=Math.max(0,o-e);n<o;n++)f[n]=(d+n)%e;return d+=o,f})}});async function*p(t,r){for await(let e of t)yield e.slice(Math.max(0,r)),r-=e.length}a(p,"recordsAfter");export{K as default};
