// Made by `deno task package`.
import"./chunk-U5QSNMBB.js";import"./chunk-MTAAXMBY.js";import"./chunk-KQZDYFNK.js";import{a as i}from"./chunk-Q5BJWUNX.js";import"./chunk-N72G5UO4.js";import"./chunk-HWAZG77C.js";import"./chunk-LRK6DKSB.js";import"./chunk-5LJYWBSD.js";import"./chunk-LP4RQDYE.js";import"./chunk-64F3YCV7.js";import"./chunk-45GXX7WY.js";import"./chunk-ABZ7743S.js";import{b as d}from"./chunk-KDFUSHCB.js";import"./chunk-75CO5PG2.js";import"./chunk-MWIDLMXI.js";import"./chunk-YYEWFKIJ.js";import"./chunk-RODIOSPL.js";import"./chunk-JDCOF236.js";import"./chunk-CY3ONWDQ.js";import"./chunk-JFLSLPYU.js";import"./chunk-43QVHAPC.js";import"./chunk-KK3KOYAJ.js";import"./chunk-QG3FBFNS.js";import"./chunk-NIMIKVUH.js";import{c}from"./chunk-O7IQVQTH.js";import"./chunk-H3IZNBPH.js";import"./chunk-MZCVRETC.js";import"./chunk-55MY4VHN.js";import"./chunk-7POKDC3Y.js";import"./chunk-D4NFYNKJ.js";import"./chunk-APGGSHAS.js";import"./chunk-GWY54EJU.js";import"./chunk-2KCB4D4R.js";import"./chunk-C55ZLZ42.js";import"./chunk-UEWNLKVX.js";import"./chunk-DBJMORXQ.js";import"./chunk-UU7VL6ZW.js";import"./chunk-BKOJFQXV.js";import"./chunk-TP2PNZMH.js";import"./chunk-SGY6IIKF.js";import"./chunk-6F6W5GUB.js";import"./chunk-27E5ZAGO.js";import"./chunk-FJRKEUYQ.js";import"./chunk-U3AVAAXI.js";import{a as l}from"./chunk-M7HVTNI2.js";import"./chunk-IDV6CPK5.js";import"./chunk-BN7QKGF3.js";import"./chunk-PMA7GLKL.js";import"./chunk-X2B5WIZS.js";import"./chunk-QPRCHLCN.js";import"./chunk-6V23TTP2.js";import"./chunk-EUQGARO6.js";import"./chunk-AP4LMZUP.js";import"./chunk-B5IWGOL2.js";import"./chunk-CNTNXCUJ.js";import"./chunk-EZLXVPXY.js";import"./chunk-K7QCXNG4.js";import{b as r}from"./chunk-J7FE4SO7.js";import{a as o}from"./chunk-XUSV3KOD.js";var m=i({summary:"Compute columns from expressions",description:"Each statement replaces the column of its name in place, or appends one, and sees what the statements before it assigned. Other cells are written as they were read. `tk help functions` lists the functions.",operands:{statements:{type:"string",placeholder:"'NAME = EXPR; ...'",help:"The assignments, or with --each one expression"}},options:{each:{type:"string",list:!0,placeholder:"COLS",help:"Replace each of these columns by the expression, which calls it _ and sees the others as they were"}},parallel:!0,examples:[{task:"Append a column and change another; arithmetic on an empty cell gives an empty cell",args:["total = price * count; item = upper(item)"],stdin:`item,price,count
nut,0.50,12
bolt,,3
`,stdout:`item,price,count,total
NUT,0.50,12,6
BOLT,,3,
`},{task:"Rewrite dates in ISO form, and mark the weekends",args:['day = date(time(day, "%d.%m.%Y")); kind = "rest" if weekday(day) > 5 else "work"'],stdin:`day
29.03.2024
31.03.2024
`,stdout:`day,kind
2024-03-29,work
2024-03-31,rest
`},{task:"Do the same to several columns",args:["--each","jan:feb","round(_ / total * 100)"],stdin:`shop,jan,feb,total
north,1,3,4
`,stdout:`shop,jan,feb,total
north,25,75,4
`}],plan:o(({operands:{statements:e},options:{each:t}})=>({kind:"assign",text:t===void 0?e:`${e} to each of ${t}`}),"plan"),run({input:e,operands:{statements:t},options:s,reading:n}){let a=s.each===void 0?void 0:d(e.schema,s.each);if(a?.length===0)throw new r("--each needs at least one column");return c(e,{kind:"assign",text:t,limits:l(n),zone:n.zone,constants:n.constants,each:a})}});export{m as default};
