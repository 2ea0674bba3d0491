// Made by `deno task package`.
import{a as w}from"./chunk-H76R6WSA.js";import{b as k}from"./chunk-QK3BV7FY.js";import{b as g}from"./chunk-WPHPIETQ.js";import{d as m,e as f,g as y}from"./chunk-U5QSNMBB.js";import"./chunk-MTAAXMBY.js";import"./chunk-KQZDYFNK.js";import{a as c}from"./chunk-Q5BJWUNX.js";import"./chunk-N72G5UO4.js";import"./chunk-HWAZG77C.js";import"./chunk-LRK6DKSB.js";import"./chunk-5LJYWBSD.js";import"./chunk-LP4RQDYE.js";import"./chunk-64F3YCV7.js";import"./chunk-45GXX7WY.js";import"./chunk-ABZ7743S.js";import{b as u}from"./chunk-KDFUSHCB.js";import"./chunk-75CO5PG2.js";import"./chunk-MWIDLMXI.js";import"./chunk-YYEWFKIJ.js";import"./chunk-RODIOSPL.js";import"./chunk-JDCOF236.js";import"./chunk-CY3ONWDQ.js";import"./chunk-JFLSLPYU.js";import"./chunk-43QVHAPC.js";import"./chunk-KK3KOYAJ.js";import"./chunk-QG3FBFNS.js";import"./chunk-NIMIKVUH.js";import"./chunk-O7IQVQTH.js";import"./chunk-H3IZNBPH.js";import"./chunk-MZCVRETC.js";import"./chunk-55MY4VHN.js";import"./chunk-7POKDC3Y.js";import"./chunk-D4NFYNKJ.js";import"./chunk-APGGSHAS.js";import"./chunk-GWY54EJU.js";import"./chunk-2KCB4D4R.js";import"./chunk-C55ZLZ42.js";import"./chunk-UEWNLKVX.js";import"./chunk-DBJMORXQ.js";import"./chunk-UU7VL6ZW.js";import"./chunk-BKOJFQXV.js";import"./chunk-TP2PNZMH.js";import"./chunk-SGY6IIKF.js";import"./chunk-6F6W5GUB.js";import"./chunk-27E5ZAGO.js";import"./chunk-FJRKEUYQ.js";import"./chunk-U3AVAAXI.js";import"./chunk-M7HVTNI2.js";import"./chunk-IDV6CPK5.js";import"./chunk-BN7QKGF3.js";import"./chunk-PMA7GLKL.js";import"./chunk-X2B5WIZS.js";import"./chunk-QPRCHLCN.js";import"./chunk-6V23TTP2.js";import"./chunk-EUQGARO6.js";import"./chunk-AP4LMZUP.js";import"./chunk-B5IWGOL2.js";import"./chunk-CNTNXCUJ.js";import"./chunk-EZLXVPXY.js";import"./chunk-K7QCXNG4.js";import{b as r}from"./chunk-J7FE4SO7.js";import{a as i}from"./chunk-XUSV3KOD.js";var A=["left","right","full","semi","anti"],l=`id,name
1,Ana
2,Bo
3,Cy
`,d={"orders.csv":`buyer,name,sum
2,tea,4
1,jam,7
2,rye,1
9,oil,3
`},S=c({summary:"Add the columns of another table, matching records by key",description:"The result has the input's order and columns, then OTHER's columns without its keys; a name that clashes gets `_2`. Text keys match exactly, typed keys by value, and an empty key matches nothing. Only OTHER is held in memory; past --memory, both go through temporary files. The reading options apply to it too, except --types, unless it has --other-options.",operands:{other:{type:"string",help:"The table to look records up in"}},options:{on:{type:"string",list:!0,placeholder:"A[=B],...",help:"Key columns: A of the input, B of OTHER"},asof:{type:"string",placeholder:"A[=B]",help:"Match only OTHER's last record at or before the input's, by this time or number"},tolerance:{type:"string",placeholder:"T",help:"With --asof: how far before, such as 0.5 or '5 minutes'"},cross:{type:"flag",help:"Pair each record with every one of OTHER"},otherOptions:{type:"string",placeholder:"'OPTIONS'",help:"How to read OTHER, in place of the input's options, such as '--sheet 2 --skip-footer 1'"},left:{type:"flag",help:"Also keep the input's records that match nothing"},right:{type:"flag",help:"Also keep OTHER's records that match nothing, at the end"},full:{type:"flag",help:"Both --left and --right"},semi:{type:"flag",help:"Only keep the input's records that match, once each, and add no column"},anti:{type:"flag",help:"Only keep the input's records that match nothing"},...m},needs:i(({operands:e,options:n})=>({...f(n),read:[e.other]}),"needs"),wholeInput:i(({options:e})=>e.right||e.full?"picks":void 0,"wholeInput"),examples:[{task:"Put each person beside their orders",args:["orders.csv","--on","id=buyer"],files:d,stdin:l,stdout:`id,name,name_2,sum
1,Ana,jam,7
2,Bo,tea,4
2,Bo,rye,1
`},{task:"Lose no record of either table",args:["orders.csv","--on","id=buyer","--full"],files:d,stdin:l,stdout:`id,name,name_2,sum
1,Ana,jam,7
2,Bo,tea,4
2,Bo,rye,1
3,Cy,,
9,,oil,3
`},{task:"Find who has ordered nothing",args:["orders.csv","--on","id=buyer","--anti"],files:d,stdin:l,stdout:`id,name
3,Cy
`},{task:"Give each payment the rate that held on its day",args:["rates.csv","--asof","day=since"],files:{"rates.csv":`since,rate
2024-01-01,1.10
2024-02-01,1.08
`},stdin:`day,sum
2024-01-20,5
2024-02-01,7
`,stdout:`day,sum,rate
2024-01-20,5,1.10
2024-02-01,7,1.08
`}],parallel:!0,plan:i(({operands:{other:e},options:{on:n,asof:a}})=>({kind:"join",text:`${e}${n?` on ${n}`:""}${a?` as of ${a}`:""}`}),"plan"),async run(e){let{input:n,operands:a,options:t}=e,s=A.filter($=>t[$]);if(s.length>1)throw new r(`--${s[0]} and --${s[1]} cannot be used together`);B(t);let{asof:o,tolerance:O}=t,b=o===void 0?t.on:t.on?`${t.on},${o}`:o;if(o!==void 0&&u(n.schema,g(o)[0]).length!==1)throw new r("--asof takes one column");let{other:p,keys:h}=await w(a.other,b,e,{own:t.otherOptions}),T=o===void 0?void 0:{columns:h.pop(),tolerance:O},[E,v]=h.length>0?k(n,p,h,e.warn):[n,p];return E.join(v,{kind:s[0],on:h,asOf:T},y(t,e.host))}});function B({on:e,asof:n,tolerance:a,cross:t,right:s,full:o}){if(t&&(e??n)!==void 0)throw new r("--cross pairs all records, so it takes no --on or --asof");if(!t&&(e??n)===void 0)throw new r("join needs --on",{hint:"It names the key columns. Or give --asof or --cross"});if(n===void 0&&a!==void 0)throw new r("--tolerance needs --asof");if(n!==void 0&&(s||o))throw new r(`--asof cannot go with --${s?"right":"full"}`)}i(B,"checkMatching");export{S as default};
