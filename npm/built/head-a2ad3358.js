// Made by `deno task package`.
import{a as r,b as d}from"./chunk-82821f4d.js";import"./chunk-cb37329f.js";import"./chunk-2638d21c.js";import"./chunk-e2a6ef12.js";import"./chunk-3b276d7a.js";import{c as o}from"./chunk-9c96464a.js";import"./chunk-7ac2273c.js";import"./chunk-e3ad5f5a.js";import"./chunk-8e782791.js";import"./chunk-63c69c86.js";import"./chunk-b4933528.js";import"./chunk-c8f9925c.js";import"./chunk-1059b77f.js";import"./chunk-dab91155.js";import"./chunk-2db4dadf.js";import"./chunk-17c4f1c3.js";import"./chunk-b46b55ab.js";import"./chunk-9d41c667.js";import"./chunk-afbad05a.js";import"./chunk-cedf7648.js";import"./chunk-43416bea.js";import"./chunk-d7ce992a.js";import"./chunk-ab865599.js";import"./chunk-d8b84199.js";import"./chunk-270f7d7a.js";import"./chunk-30c95f9c.js";import"./chunk-40dbc932.js";import"./chunk-98ce69ae.js";import"./chunk-b379351b.js";import"./chunk-a336060c.js";import"./chunk-0502aa32.js";import"./chunk-384441fa.js";import"./chunk-0d886362.js";import"./chunk-9d26142b.js";import"./chunk-5daeb687.js";import"./chunk-bf18af05.js";import"./chunk-9a48877d.js";import"./chunk-3cdee34a.js";import"./chunk-76d9a256.js";import"./chunk-ba6e6004.js";import"./chunk-1a5b7be7.js";import"./chunk-515e8536.js";import"./chunk-7121a550.js";import"./chunk-24bb79d9.js";import"./chunk-663c076f.js";import"./chunk-4b0d4d15.js";import"./chunk-bda97dd0.js";import"./chunk-678c1618.js";import"./chunk-9b685122.js";import"./chunk-c62f9d75.js";import"./chunk-b1f66d32.js";import"./chunk-6f4a78e9.js";import"./chunk-7270b89d.js";import"./chunk-a961634f.js";import"./chunk-c22818d6.js";import"./chunk-557d5685.js";import"./chunk-47021732.js";import"./chunk-28d4890e.js";import"./chunk-2fe095cf.js";import"./chunk-4683b9b3.js";import"./chunk-398274d3.js";import"./chunk-cf8f4093.js";import{a as s}from"./chunk-c345f1c5.js";var f=o({summary:"Keep the first records, then stop reading",options:{count:{type:"integer",short:"n",min:0,default:10,help:"Records to keep"},by:r},wholeInput:s(()=>"picks","wholeInput"),examples:[{task:"Look at the start of a log; the header is not counted",args:["-n","2"],stdin:`second,depth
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
