// Made by `deno task package`.
import{a as u,b as i,c as y}from"./chunk-FHDNKO5H.js";import"./chunk-U5QSNMBB.js";import"./chunk-MTAAXMBY.js";import"./chunk-KQZDYFNK.js";import{a as m}from"./chunk-Q5BJWUNX.js";import"./chunk-N72G5UO4.js";import"./chunk-HWAZG77C.js";import"./chunk-LRK6DKSB.js";import"./chunk-5LJYWBSD.js";import"./chunk-LP4RQDYE.js";import"./chunk-64F3YCV7.js";import"./chunk-45GXX7WY.js";import"./chunk-ABZ7743S.js";import"./chunk-KDFUSHCB.js";import"./chunk-75CO5PG2.js";import"./chunk-MWIDLMXI.js";import"./chunk-YYEWFKIJ.js";import"./chunk-RODIOSPL.js";import"./chunk-JDCOF236.js";import"./chunk-CY3ONWDQ.js";import"./chunk-JFLSLPYU.js";import"./chunk-43QVHAPC.js";import"./chunk-KK3KOYAJ.js";import"./chunk-QG3FBFNS.js";import"./chunk-NIMIKVUH.js";import"./chunk-O7IQVQTH.js";import"./chunk-H3IZNBPH.js";import"./chunk-MZCVRETC.js";import"./chunk-55MY4VHN.js";import"./chunk-7POKDC3Y.js";import"./chunk-D4NFYNKJ.js";import"./chunk-APGGSHAS.js";import"./chunk-GWY54EJU.js";import"./chunk-2KCB4D4R.js";import"./chunk-C55ZLZ42.js";import"./chunk-UEWNLKVX.js";import"./chunk-DBJMORXQ.js";import"./chunk-UU7VL6ZW.js";import"./chunk-BKOJFQXV.js";import"./chunk-TP2PNZMH.js";import"./chunk-SGY6IIKF.js";import"./chunk-6F6W5GUB.js";import"./chunk-27E5ZAGO.js";import"./chunk-FJRKEUYQ.js";import"./chunk-U3AVAAXI.js";import"./chunk-M7HVTNI2.js";import"./chunk-IDV6CPK5.js";import"./chunk-BN7QKGF3.js";import"./chunk-PMA7GLKL.js";import"./chunk-X2B5WIZS.js";import"./chunk-QPRCHLCN.js";import"./chunk-6V23TTP2.js";import"./chunk-EUQGARO6.js";import"./chunk-AP4LMZUP.js";import"./chunk-B5IWGOL2.js";import"./chunk-CNTNXCUJ.js";import"./chunk-EZLXVPXY.js";import"./chunk-K7QCXNG4.js";import{b as l,e as h}from"./chunk-J7FE4SO7.js";import{a}from"./chunk-XUSV3KOD.js";var k=`second,depth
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
