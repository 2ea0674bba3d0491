// Made by `deno task package`.
import{a as r,b as d}from"./chunk-FHDNKO5H.js";import"./chunk-U5QSNMBB.js";import"./chunk-MTAAXMBY.js";import"./chunk-KQZDYFNK.js";import{a as o}from"./chunk-Q5BJWUNX.js";import"./chunk-N72G5UO4.js";import"./chunk-HWAZG77C.js";import"./chunk-LRK6DKSB.js";import"./chunk-5LJYWBSD.js";import"./chunk-LP4RQDYE.js";import"./chunk-64F3YCV7.js";import"./chunk-45GXX7WY.js";import"./chunk-ABZ7743S.js";import"./chunk-KDFUSHCB.js";import"./chunk-75CO5PG2.js";import"./chunk-MWIDLMXI.js";import"./chunk-YYEWFKIJ.js";import"./chunk-RODIOSPL.js";import"./chunk-JDCOF236.js";import"./chunk-CY3ONWDQ.js";import"./chunk-JFLSLPYU.js";import"./chunk-43QVHAPC.js";import"./chunk-KK3KOYAJ.js";import"./chunk-QG3FBFNS.js";import"./chunk-NIMIKVUH.js";import"./chunk-O7IQVQTH.js";import"./chunk-H3IZNBPH.js";import"./chunk-MZCVRETC.js";import"./chunk-55MY4VHN.js";import"./chunk-7POKDC3Y.js";import"./chunk-D4NFYNKJ.js";import"./chunk-APGGSHAS.js";import"./chunk-GWY54EJU.js";import"./chunk-2KCB4D4R.js";import"./chunk-C55ZLZ42.js";import"./chunk-UEWNLKVX.js";import"./chunk-DBJMORXQ.js";import"./chunk-UU7VL6ZW.js";import"./chunk-BKOJFQXV.js";import"./chunk-TP2PNZMH.js";import"./chunk-SGY6IIKF.js";import"./chunk-6F6W5GUB.js";import"./chunk-27E5ZAGO.js";import"./chunk-FJRKEUYQ.js";import"./chunk-U3AVAAXI.js";import"./chunk-M7HVTNI2.js";import"./chunk-IDV6CPK5.js";import"./chunk-BN7QKGF3.js";import"./chunk-PMA7GLKL.js";import"./chunk-X2B5WIZS.js";import"./chunk-QPRCHLCN.js";import"./chunk-6V23TTP2.js";import"./chunk-EUQGARO6.js";import"./chunk-AP4LMZUP.js";import"./chunk-B5IWGOL2.js";import"./chunk-CNTNXCUJ.js";import"./chunk-EZLXVPXY.js";import"./chunk-K7QCXNG4.js";import"./chunk-J7FE4SO7.js";import{a as s}from"./chunk-XUSV3KOD.js";var f=o({summary:"Keep the first records, then stop reading",options:{count:{type:"integer",short:"n",min:0,default:10,help:"Records to keep"},by:r},wholeInput:s(()=>"picks","wholeInput"),examples:[{task:"Look at the start of a log; the header is not counted",args:["-n","2"],stdin:`second,depth
0,1.5
1,1.7
2,2.4
`,stdout:`second,depth
0,1.5
1,1.7
`},{task:"Keep the first record of each sensor",args:["-n","1","--by","sensor"],stdin:`sensor,depth
a,1.5
a,1.7
b,2.4
`,stdout:`sensor,depth
a,1.5
b,2.4
`}],plan:s(({options:{count:t,by:e}})=>e?{kind:"window",text:`first ${t} by ${e}`}:{kind:"limit",count:t},"plan"),run:s(({input:t,options:{count:e,by:n}})=>n?d(t,n,i=>i<=e):t.derive(t.schema,a(t,e)),"run")});async function*a(t,e){if(e!==0){for await(let n of t)if(yield n.slice(0,e),e-=n.length,e<=0)return}}s(a,"firstRecords");export{f as default};
