// Made by `deno task package`.
import{a as m}from"./chunk-215184c4.js";import{c as a,e as i,f as d}from"./chunk-cb37329f.js";import"./chunk-2638d21c.js";import"./chunk-e2a6ef12.js";import"./chunk-3b276d7a.js";import{c as o}from"./chunk-9c96464a.js";import"./chunk-7ac2273c.js";import"./chunk-e3ad5f5a.js";import"./chunk-8e782791.js";import"./chunk-63c69c86.js";import"./chunk-b4933528.js";import"./chunk-c8f9925c.js";import"./chunk-1059b77f.js";import"./chunk-dab91155.js";import"./chunk-2db4dadf.js";import"./chunk-17c4f1c3.js";import"./chunk-b46b55ab.js";import"./chunk-9d41c667.js";import"./chunk-afbad05a.js";import"./chunk-cedf7648.js";import"./chunk-43416bea.js";import"./chunk-d7ce992a.js";import"./chunk-ab865599.js";import"./chunk-d8b84199.js";import"./chunk-270f7d7a.js";import"./chunk-30c95f9c.js";import"./chunk-40dbc932.js";import"./chunk-98ce69ae.js";import"./chunk-b379351b.js";import"./chunk-a336060c.js";import"./chunk-0502aa32.js";import"./chunk-384441fa.js";import"./chunk-0d886362.js";import"./chunk-9d26142b.js";import"./chunk-5daeb687.js";import"./chunk-bf18af05.js";import"./chunk-9a48877d.js";import"./chunk-3cdee34a.js";import"./chunk-76d9a256.js";import"./chunk-ba6e6004.js";import"./chunk-1a5b7be7.js";import"./chunk-515e8536.js";import"./chunk-7121a550.js";import"./chunk-24bb79d9.js";import"./chunk-663c076f.js";import"./chunk-4b0d4d15.js";import"./chunk-bda97dd0.js";import"./chunk-678c1618.js";import"./chunk-9b685122.js";import"./chunk-c62f9d75.js";import"./chunk-b1f66d32.js";import"./chunk-6f4a78e9.js";import"./chunk-7270b89d.js";import"./chunk-a961634f.js";import"./chunk-c22818d6.js";import"./chunk-557d5685.js";import"./chunk-47021732.js";import"./chunk-28d4890e.js";import"./chunk-2fe095cf.js";import"./chunk-4683b9b3.js";import"./chunk-398274d3.js";import{b as r}from"./chunk-cf8f4093.js";import{a as t}from"./chunk-c345f1c5.js";var u=o({summary:"Put records in order",description:"Numbers come first, by value, then dates, by time, then text, by code point; `:desc` reverses that. Empty cells are last either way, and records that tie keep their order. Input larger than --memory is sorted through temporary files.",operands:{keys:{type:"string",help:"Columns, most important first. Each may end in :desc, and in :text to sort numbers and dates as text"}},options:a,parallel:!0,wholeInput:t(()=>"arranges","wholeInput"),needs:t(({options:e})=>i(e),"needs"),examples:[{task:"By city, and within a city the warmest first",args:["city,temp:desc"],stdin:`city,temp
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
