// Made by `deno task package`.
import{a as w}from"./chunk-cef35927.js";import{b as g}from"./chunk-659b033f.js";import{b as k}from"./chunk-1ed031d2.js";import{d as m,e as f,g as y}from"./chunk-cb37329f.js";import"./chunk-2638d21c.js";import"./chunk-e2a6ef12.js";import"./chunk-3b276d7a.js";import{c}from"./chunk-9c96464a.js";import"./chunk-7ac2273c.js";import"./chunk-e3ad5f5a.js";import"./chunk-8e782791.js";import"./chunk-63c69c86.js";import"./chunk-b4933528.js";import"./chunk-c8f9925c.js";import"./chunk-1059b77f.js";import"./chunk-dab91155.js";import"./chunk-2db4dadf.js";import"./chunk-17c4f1c3.js";import"./chunk-b46b55ab.js";import"./chunk-9d41c667.js";import"./chunk-afbad05a.js";import"./chunk-cedf7648.js";import"./chunk-43416bea.js";import{b as u}from"./chunk-d7ce992a.js";import"./chunk-ab865599.js";import"./chunk-d8b84199.js";import"./chunk-270f7d7a.js";import"./chunk-30c95f9c.js";import"./chunk-40dbc932.js";import"./chunk-98ce69ae.js";import"./chunk-b379351b.js";import"./chunk-a336060c.js";import"./chunk-0502aa32.js";import"./chunk-384441fa.js";import"./chunk-0d886362.js";import"./chunk-9d26142b.js";import"./chunk-5daeb687.js";import"./chunk-bf18af05.js";import"./chunk-9a48877d.js";import"./chunk-3cdee34a.js";import"./chunk-76d9a256.js";import"./chunk-ba6e6004.js";import"./chunk-1a5b7be7.js";import"./chunk-515e8536.js";import"./chunk-7121a550.js";import"./chunk-24bb79d9.js";import"./chunk-663c076f.js";import"./chunk-4b0d4d15.js";import"./chunk-bda97dd0.js";import"./chunk-678c1618.js";import"./chunk-9b685122.js";import"./chunk-c62f9d75.js";import"./chunk-b1f66d32.js";import"./chunk-6f4a78e9.js";import"./chunk-7270b89d.js";import"./chunk-a961634f.js";import"./chunk-c22818d6.js";import"./chunk-557d5685.js";import"./chunk-47021732.js";import"./chunk-28d4890e.js";import"./chunk-2fe095cf.js";import"./chunk-4683b9b3.js";import"./chunk-398274d3.js";import{b as r}from"./chunk-cf8f4093.js";import{a as i}from"./chunk-c345f1c5.js";var A=["left","right","full","semi","anti"],l=`id,name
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
