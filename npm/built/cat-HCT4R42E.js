// Made by `deno task package`.
import{a as s}from"./chunk-Q5BJWUNX.js";import"./chunk-N72G5UO4.js";import"./chunk-HWAZG77C.js";import"./chunk-LRK6DKSB.js";import"./chunk-5LJYWBSD.js";import"./chunk-LP4RQDYE.js";import"./chunk-64F3YCV7.js";import"./chunk-45GXX7WY.js";import"./chunk-ABZ7743S.js";import"./chunk-KDFUSHCB.js";import"./chunk-75CO5PG2.js";import"./chunk-MWIDLMXI.js";import"./chunk-YYEWFKIJ.js";import"./chunk-RODIOSPL.js";import"./chunk-JDCOF236.js";import"./chunk-CY3ONWDQ.js";import"./chunk-JFLSLPYU.js";import"./chunk-43QVHAPC.js";import"./chunk-KK3KOYAJ.js";import"./chunk-QG3FBFNS.js";import"./chunk-NIMIKVUH.js";import"./chunk-O7IQVQTH.js";import"./chunk-H3IZNBPH.js";import"./chunk-MZCVRETC.js";import"./chunk-55MY4VHN.js";import"./chunk-7POKDC3Y.js";import"./chunk-D4NFYNKJ.js";import"./chunk-APGGSHAS.js";import"./chunk-GWY54EJU.js";import"./chunk-2KCB4D4R.js";import"./chunk-C55ZLZ42.js";import"./chunk-UU7VL6ZW.js";import"./chunk-BKOJFQXV.js";import"./chunk-TP2PNZMH.js";import"./chunk-SGY6IIKF.js";import"./chunk-6F6W5GUB.js";import"./chunk-27E5ZAGO.js";import"./chunk-FJRKEUYQ.js";import"./chunk-U3AVAAXI.js";import"./chunk-M7HVTNI2.js";import"./chunk-IDV6CPK5.js";import"./chunk-BN7QKGF3.js";import"./chunk-PMA7GLKL.js";import"./chunk-X2B5WIZS.js";import"./chunk-QPRCHLCN.js";import"./chunk-6V23TTP2.js";import"./chunk-EUQGARO6.js";import"./chunk-AP4LMZUP.js";import"./chunk-B5IWGOL2.js";import"./chunk-CNTNXCUJ.js";import"./chunk-EZLXVPXY.js";import"./chunk-K7QCXNG4.js";import"./chunk-J7FE4SO7.js";import{a as n}from"./chunk-XUSV3KOD.js";var e=s({summary:"Copy records, stack files by column name, or convert (also `convert`)",parallel:!0,examples:[{task:"Stack two files whose columns differ",files:{"may.csv":`city,temp
Oslo,3.50
`,"june.csv":`temp,city,wind
19,Lima,4
`},args:["may.csv","june.csv"],stdout:`city,temp,wind
Oslo,3.50,
Lima,19,4
`},{task:"Convert to JSON Lines",args:["--to","jsonl"],stdin:`city,zip
Oslo,0150
`,stdout:`{"city":"Oslo","zip":"0150"}
`}],plan:n(()=>({kind:"copy"}),"plan"),run:n(({input:t})=>t,"run")});export{e as default};
