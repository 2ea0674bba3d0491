// Made by `deno task package`.
import{a as m}from"./chunk-VIHADDDX.js";import{c as a,e as i,f as d}from"./chunk-U5QSNMBB.js";import"./chunk-MTAAXMBY.js";import"./chunk-KQZDYFNK.js";import{a as o}from"./chunk-Q5BJWUNX.js";import"./chunk-N72G5UO4.js";import"./chunk-HWAZG77C.js";import"./chunk-LRK6DKSB.js";import"./chunk-5LJYWBSD.js";import"./chunk-LP4RQDYE.js";import"./chunk-64F3YCV7.js";import"./chunk-45GXX7WY.js";import"./chunk-ABZ7743S.js";import"./chunk-KDFUSHCB.js";import"./chunk-75CO5PG2.js";import"./chunk-MWIDLMXI.js";import"./chunk-YYEWFKIJ.js";import"./chunk-RODIOSPL.js";import"./chunk-JDCOF236.js";import"./chunk-CY3ONWDQ.js";import"./chunk-JFLSLPYU.js";import"./chunk-43QVHAPC.js";import"./chunk-KK3KOYAJ.js";import"./chunk-QG3FBFNS.js";import"./chunk-NIMIKVUH.js";import"./chunk-O7IQVQTH.js";import"./chunk-H3IZNBPH.js";import"./chunk-MZCVRETC.js";import"./chunk-55MY4VHN.js";import"./chunk-7POKDC3Y.js";import"./chunk-D4NFYNKJ.js";import"./chunk-APGGSHAS.js";import"./chunk-GWY54EJU.js";import"./chunk-2KCB4D4R.js";import"./chunk-C55ZLZ42.js";import"./chunk-UEWNLKVX.js";import"./chunk-DBJMORXQ.js";import"./chunk-UU7VL6ZW.js";import"./chunk-BKOJFQXV.js";import"./chunk-TP2PNZMH.js";import"./chunk-SGY6IIKF.js";import"./chunk-6F6W5GUB.js";import"./chunk-27E5ZAGO.js";import"./chunk-FJRKEUYQ.js";import"./chunk-U3AVAAXI.js";import"./chunk-M7HVTNI2.js";import"./chunk-IDV6CPK5.js";import"./chunk-BN7QKGF3.js";import"./chunk-PMA7GLKL.js";import"./chunk-X2B5WIZS.js";import"./chunk-QPRCHLCN.js";import"./chunk-6V23TTP2.js";import"./chunk-EUQGARO6.js";import"./chunk-AP4LMZUP.js";import"./chunk-B5IWGOL2.js";import"./chunk-CNTNXCUJ.js";import"./chunk-EZLXVPXY.js";import"./chunk-K7QCXNG4.js";import{b as r}from"./chunk-J7FE4SO7.js";import{a as t}from"./chunk-XUSV3KOD.js";var u=o({summary:"Put records in order",description:"Numbers come first, by value, then dates, by time, then text, by code point; `:desc` reverses that. Empty cells are last either way, and records that tie keep their order. Input larger than --memory is sorted through temporary files.",operands:{keys:{type:"string",help:"Columns, most important first. Each may end in :desc, and in :text to sort numbers and dates as text"}},options:a,parallel:!0,wholeInput:t(()=>"arranges","wholeInput"),needs:t(({options:e})=>i(e),"needs"),examples:[{task:"By city, and within a city the warmest first",args:["city,temp:desc"],stdin:`city,temp
Oslo,9
Lima,19
Oslo,
Oslo,10.5
`,stdout:`city,temp
Lima,19
Oslo,10.5
Oslo,9
Oslo,
`},{task:"Sort codes as text",args:["code:text"],stdin:`code
9
10
010
`,stdout:`code
010
10
9
`}],plan:t(({operands:e})=>({kind:"sort",text:e.keys}),"plan"),run({input:e,operands:l,options:p,host:s}){let n=m(e.schema,l.keys);if(n.length===0)throw new r("KEYS needs at least one column");return e.sort(n,d(p,s),s.node.kind==="sort"?s.node:{})}});export{u as default};
