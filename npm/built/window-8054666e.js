// Made by `deno task package`.
import{a as p}from"./chunk-215184c4.js";import{d,e as m,g as h}from"./chunk-cb37329f.js";import"./chunk-2638d21c.js";import"./chunk-e2a6ef12.js";import"./chunk-3b276d7a.js";import{c as r}from"./chunk-9c96464a.js";import"./chunk-7ac2273c.js";import"./chunk-e3ad5f5a.js";import{a as l}from"./chunk-8e782791.js";import"./chunk-63c69c86.js";import"./chunk-b4933528.js";import"./chunk-c8f9925c.js";import"./chunk-1059b77f.js";import"./chunk-dab91155.js";import"./chunk-2db4dadf.js";import"./chunk-17c4f1c3.js";import"./chunk-b46b55ab.js";import"./chunk-9d41c667.js";import"./chunk-afbad05a.js";import"./chunk-cedf7648.js";import"./chunk-43416bea.js";import{b as a}from"./chunk-d7ce992a.js";import"./chunk-ab865599.js";import"./chunk-d8b84199.js";import{o as i}from"./chunk-270f7d7a.js";import"./chunk-30c95f9c.js";import"./chunk-40dbc932.js";import"./chunk-98ce69ae.js";import"./chunk-b379351b.js";import"./chunk-a336060c.js";import"./chunk-0502aa32.js";import"./chunk-384441fa.js";import"./chunk-0d886362.js";import"./chunk-9d26142b.js";import"./chunk-5daeb687.js";import"./chunk-bf18af05.js";import"./chunk-9a48877d.js";import"./chunk-3cdee34a.js";import"./chunk-76d9a256.js";import"./chunk-ba6e6004.js";import"./chunk-1a5b7be7.js";import"./chunk-515e8536.js";import"./chunk-7121a550.js";import"./chunk-24bb79d9.js";import"./chunk-663c076f.js";import"./chunk-4b0d4d15.js";import"./chunk-bda97dd0.js";import"./chunk-678c1618.js";import"./chunk-9b685122.js";import"./chunk-c62f9d75.js";import"./chunk-b1f66d32.js";import"./chunk-6f4a78e9.js";import"./chunk-7270b89d.js";import"./chunk-a961634f.js";import"./chunk-c22818d6.js";import"./chunk-557d5685.js";import"./chunk-47021732.js";import"./chunk-28d4890e.js";import"./chunk-2fe095cf.js";import"./chunk-4683b9b3.js";import"./chunk-398274d3.js";import"./chunk-cf8f4093.js";import{a as t}from"./chunk-c345f1c5.js";var c=`shop,day,sold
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
