// Made by `deno task package`.
import{c as s}from"./chunk-9c96464a.js";import"./chunk-7ac2273c.js";import"./chunk-e3ad5f5a.js";import"./chunk-8e782791.js";import"./chunk-63c69c86.js";import"./chunk-b4933528.js";import"./chunk-c8f9925c.js";import"./chunk-1059b77f.js";import"./chunk-dab91155.js";import"./chunk-2db4dadf.js";import"./chunk-17c4f1c3.js";import"./chunk-b46b55ab.js";import"./chunk-9d41c667.js";import"./chunk-afbad05a.js";import"./chunk-cedf7648.js";import"./chunk-43416bea.js";import"./chunk-d7ce992a.js";import"./chunk-ab865599.js";import"./chunk-d8b84199.js";import"./chunk-270f7d7a.js";import"./chunk-30c95f9c.js";import"./chunk-40dbc932.js";import"./chunk-98ce69ae.js";import"./chunk-b379351b.js";import"./chunk-a336060c.js";import"./chunk-0502aa32.js";import"./chunk-384441fa.js";import"./chunk-0d886362.js";import"./chunk-9d26142b.js";import"./chunk-5daeb687.js";import"./chunk-bf18af05.js";import"./chunk-9a48877d.js";import"./chunk-3cdee34a.js";import"./chunk-76d9a256.js";import"./chunk-ba6e6004.js";import"./chunk-1a5b7be7.js";import"./chunk-515e8536.js";import"./chunk-7121a550.js";import"./chunk-24bb79d9.js";import"./chunk-663c076f.js";import"./chunk-4b0d4d15.js";import"./chunk-bda97dd0.js";import"./chunk-678c1618.js";import"./chunk-9b685122.js";import"./chunk-c62f9d75.js";import"./chunk-b1f66d32.js";import"./chunk-7270b89d.js";import"./chunk-a961634f.js";import"./chunk-c22818d6.js";import"./chunk-557d5685.js";import"./chunk-47021732.js";import"./chunk-28d4890e.js";import"./chunk-2fe095cf.js";import"./chunk-4683b9b3.js";import"./chunk-398274d3.js";import"./chunk-cf8f4093.js";import{a as n}from"./chunk-c345f1c5.js";var e=s({summary:"Copy records, stack files by column name, or convert (also `convert`)",parallel:!0,examples:[{task:"Stack two files whose columns differ",files:{"may.csv":`city,temp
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
