// Made by `deno task package`.
import"./chunk-cb37329f.js";import"./chunk-2638d21c.js";import"./chunk-e2a6ef12.js";import"./chunk-3b276d7a.js";import{c as i}from"./chunk-9c96464a.js";import"./chunk-7ac2273c.js";import"./chunk-e3ad5f5a.js";import"./chunk-8e782791.js";import"./chunk-63c69c86.js";import"./chunk-b4933528.js";import"./chunk-c8f9925c.js";import"./chunk-1059b77f.js";import"./chunk-dab91155.js";import"./chunk-2db4dadf.js";import"./chunk-17c4f1c3.js";import"./chunk-b46b55ab.js";import"./chunk-9d41c667.js";import"./chunk-afbad05a.js";import"./chunk-cedf7648.js";import"./chunk-43416bea.js";import{b as c}from"./chunk-d7ce992a.js";import"./chunk-ab865599.js";import"./chunk-d8b84199.js";import{c as d}from"./chunk-270f7d7a.js";import"./chunk-30c95f9c.js";import"./chunk-40dbc932.js";import"./chunk-98ce69ae.js";import"./chunk-b379351b.js";import"./chunk-a336060c.js";import"./chunk-0502aa32.js";import"./chunk-384441fa.js";import"./chunk-0d886362.js";import"./chunk-9d26142b.js";import"./chunk-5daeb687.js";import"./chunk-bf18af05.js";import"./chunk-9a48877d.js";import"./chunk-3cdee34a.js";import"./chunk-76d9a256.js";import"./chunk-ba6e6004.js";import"./chunk-1a5b7be7.js";import"./chunk-515e8536.js";import"./chunk-7121a550.js";import"./chunk-24bb79d9.js";import"./chunk-663c076f.js";import"./chunk-4b0d4d15.js";import"./chunk-bda97dd0.js";import"./chunk-678c1618.js";import"./chunk-9b685122.js";import"./chunk-c62f9d75.js";import"./chunk-b1f66d32.js";import"./chunk-6f4a78e9.js";import"./chunk-7270b89d.js";import"./chunk-a961634f.js";import"./chunk-c22818d6.js";import"./chunk-557d5685.js";import{a as l}from"./chunk-47021732.js";import"./chunk-28d4890e.js";import"./chunk-2fe095cf.js";import"./chunk-4683b9b3.js";import"./chunk-398274d3.js";import{b as r}from"./chunk-cf8f4093.js";import{a as o}from"./chunk-c345f1c5.js";var m=i({summary:"Compute columns from expressions",description:"Each statement replaces the column of its name in place, or appends one, and sees what the statements before it assigned. Other cells are written as they were read. `tk help functions` lists the functions.",operands:{statements:{type:"string",placeholder:"'NAME = EXPR; ...'",help:"The assignments, or with --each one expression"}},options:{each:{type:"string",list:!0,placeholder:"COLS",help:"Replace each of these columns by the expression, which calls it _ and sees the others as they were"}},parallel:!0,examples:[{task:"Append a column and change another; arithmetic on an empty cell gives an empty cell",args:["total = price * count; item = upper(item)"],stdin:`item,price,count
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
`}],plan:o(({operands:{statements:e},options:{each:t}})=>({kind:"assign",text:t===void 0?e:`${e} to each of ${t}`}),"plan"),run({input:e,operands:{statements:t},options:s,reading:n}){let a=s.each===void 0?void 0:c(e.schema,s.each);if(a?.length===0)throw new r("--each needs at least one column");return d(e,{kind:"assign",text:t,limits:l(n),zone:n.zone,constants:n.constants,functions:n.functions,each:a})}});export{m as default};
