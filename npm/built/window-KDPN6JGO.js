// Made by `deno task package`.
import{a as p}from"./chunk-VIHADDDX.js";import{d,e as m,g as h}from"./chunk-U5QSNMBB.js";import"./chunk-MTAAXMBY.js";import"./chunk-KQZDYFNK.js";import{a as r}from"./chunk-Q5BJWUNX.js";import"./chunk-N72G5UO4.js";import"./chunk-HWAZG77C.js";import{a as l}from"./chunk-LRK6DKSB.js";import"./chunk-5LJYWBSD.js";import"./chunk-LP4RQDYE.js";import"./chunk-64F3YCV7.js";import"./chunk-45GXX7WY.js";import"./chunk-ABZ7743S.js";import{b as a}from"./chunk-KDFUSHCB.js";import"./chunk-75CO5PG2.js";import"./chunk-MWIDLMXI.js";import"./chunk-YYEWFKIJ.js";import"./chunk-RODIOSPL.js";import"./chunk-JDCOF236.js";import"./chunk-CY3ONWDQ.js";import"./chunk-JFLSLPYU.js";import"./chunk-43QVHAPC.js";import"./chunk-KK3KOYAJ.js";import"./chunk-QG3FBFNS.js";import"./chunk-NIMIKVUH.js";import{o as i}from"./chunk-O7IQVQTH.js";import"./chunk-H3IZNBPH.js";import"./chunk-MZCVRETC.js";import"./chunk-55MY4VHN.js";import"./chunk-7POKDC3Y.js";import"./chunk-D4NFYNKJ.js";import"./chunk-APGGSHAS.js";import"./chunk-GWY54EJU.js";import"./chunk-2KCB4D4R.js";import"./chunk-C55ZLZ42.js";import"./chunk-UEWNLKVX.js";import"./chunk-DBJMORXQ.js";import"./chunk-UU7VL6ZW.js";import"./chunk-BKOJFQXV.js";import"./chunk-TP2PNZMH.js";import"./chunk-SGY6IIKF.js";import"./chunk-6F6W5GUB.js";import"./chunk-27E5ZAGO.js";import"./chunk-FJRKEUYQ.js";import"./chunk-U3AVAAXI.js";import"./chunk-M7HVTNI2.js";import"./chunk-IDV6CPK5.js";import"./chunk-BN7QKGF3.js";import"./chunk-PMA7GLKL.js";import"./chunk-X2B5WIZS.js";import"./chunk-QPRCHLCN.js";import"./chunk-6V23TTP2.js";import"./chunk-EUQGARO6.js";import"./chunk-AP4LMZUP.js";import"./chunk-B5IWGOL2.js";import"./chunk-CNTNXCUJ.js";import"./chunk-EZLXVPXY.js";import"./chunk-K7QCXNG4.js";import"./chunk-J7FE4SO7.js";import{a as t}from"./chunk-XUSV3KOD.js";var c=`shop,day,sold
A,1,5
B,1,2
A,2,
A,3,3
B,2,6
`,w=r({summary:"Compute columns from other records: running sums, ranks, moving means",description:'As map, with functions that look at the other records of a partition. The input\'s order is kept.\n\n- `row_number()`, `rank(x)` and `dense_rank(x)` number records, from 1.\n- `lag(x, n?)`, `lead(x, n?)`, `fill_down(x)` and `fill_up(x)` take a cell from another record.\n- `cumsum(x)`, `cummin(x)` and `cummax(x)` are over the records so far.\n- `rolling_sum(x, n)`, `rolling_mean`, `rolling_min` and `rolling_max` are over this record and the n - 1 before it.\n  With `"5 minutes"` for n, they go by the time in --order.\n- Any aggregate of group, such as `sum(x)`, is over the whole partition.\n\nWithout --order, what only looks back gives each record as it comes. On a live input it does so with --order too.',operands:{statements:{type:"string",help:"Assignments, such as 'total = cumsum(x); share = x / sum(x)'"}},options:{by:{type:"string",list:!0,placeholder:"COLS",help:"The columns that tell partitions apart"},order:{type:"string",list:!0,placeholder:"KEYS",help:"The order within a partition, as sort takes it"},...d},needs:t(({options:e})=>m(e),"needs"),wholeInput:t(()=>"picks","wholeInput"),examples:[{task:"Keep a running total for each shop, and fill its gaps",args:["total = cumsum(sold); sold = fill_down(sold)","--by","shop"],stdin:c,stdout:`shop,day,sold,total
A,1,5,5
B,1,2,2
A,2,5,5
A,3,3,8
B,2,6,8
`},{task:"Rank each shop's days, the best first, with each one's share",args:["place = rank(-sold); share = sold / sum(sold)","--by","shop"],stdin:c,stdout:`shop,day,sold,place,share
A,1,5,1,0.625
B,1,2,2,0.25
A,2,,,
A,3,3,2,0.375
B,2,6,1,0.75
`}],plan:t(({operands:e,options:{by:o,order:s}})=>({kind:"window",text:`${e.statements}${o?` by ${o}`:""}${s?` in order of ${s}`:""}`}),"plan"),async run({input:e,operands:o,options:s,reading:u,host:n}){let f={statements:o.statements,by:a(e.schema,s.by??""),order:p(e.schema,s.order??""),isLive:n.hasLiveInput(),expressions:u};return l.of(await i(e,f,h(s,n)))}});export{w as default};
