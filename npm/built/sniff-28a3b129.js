// Made by `deno task package`.
import{b as p,j as b}from"./chunk-cb37329f.js";import"./chunk-2638d21c.js";import"./chunk-e2a6ef12.js";import"./chunk-3b276d7a.js";import{c as d}from"./chunk-9c96464a.js";import{b as h}from"./chunk-7ac2273c.js";import"./chunk-e3ad5f5a.js";import"./chunk-8e782791.js";import"./chunk-63c69c86.js";import"./chunk-b4933528.js";import"./chunk-c8f9925c.js";import"./chunk-1059b77f.js";import"./chunk-dab91155.js";import"./chunk-2db4dadf.js";import"./chunk-17c4f1c3.js";import"./chunk-b46b55ab.js";import"./chunk-9d41c667.js";import{b as u}from"./chunk-afbad05a.js";import"./chunk-cedf7648.js";import"./chunk-43416bea.js";import"./chunk-d7ce992a.js";import"./chunk-ab865599.js";import"./chunk-d8b84199.js";import"./chunk-270f7d7a.js";import"./chunk-30c95f9c.js";import"./chunk-40dbc932.js";import"./chunk-98ce69ae.js";import"./chunk-b379351b.js";import"./chunk-a336060c.js";import"./chunk-0502aa32.js";import"./chunk-384441fa.js";import"./chunk-0d886362.js";import"./chunk-9d26142b.js";import"./chunk-5daeb687.js";import"./chunk-bf18af05.js";import"./chunk-9a48877d.js";import"./chunk-3cdee34a.js";import"./chunk-76d9a256.js";import"./chunk-ba6e6004.js";import"./chunk-1a5b7be7.js";import"./chunk-515e8536.js";import"./chunk-7121a550.js";import"./chunk-24bb79d9.js";import"./chunk-663c076f.js";import"./chunk-4b0d4d15.js";import"./chunk-bda97dd0.js";import"./chunk-678c1618.js";import"./chunk-9b685122.js";import"./chunk-c62f9d75.js";import"./chunk-b1f66d32.js";import"./chunk-6f4a78e9.js";import"./chunk-7270b89d.js";import"./chunk-a961634f.js";import"./chunk-c22818d6.js";import"./chunk-557d5685.js";import"./chunk-47021732.js";import"./chunk-28d4890e.js";import"./chunk-2fe095cf.js";import"./chunk-4683b9b3.js";import"./chunk-398274d3.js";import{a as f}from"./chunk-cf8f4093.js";import{a as m}from"./chunk-c345f1c5.js";var S=d({summary:"Print, as JSON, how a file holds its table",description:"It is what every command finds for itself, from the first 64 KiB. `header` says whether the first row looks like names; where it does not, give --no-header. `messages` has what a command would say of the layout, and `options` asks for this very reading. A workbook's sheets and a zip's members are listed. Each FILE gets one object.",input:"files",output:"text",describesInput:!0,examples:[{task:"See the dialect of an export that has a title",args:[],stdin:`Stock report\r
item;price\r
tea;3,50\r
`,stdout:`{
  "encoding": "utf-8",
  "bom": false,
  "delimiter": ";",
  "skipInitialSpace": false,
  "quote": "\\"",
  "escape": "double",
  "lineEnding": "crlf",
  "comment": null,
  "skipLines": 1,
  "header": true,
  "columns": 2,
  "names": [
    "item",
    "price"
  ],
  "messages": [
    "line 1: Skipped 1 line above the table, from \\"Stock report\\"; --skip-lines sets how many"
  ],
  "options": "--delimiter ';' --quote '\\"' --escape double --comment '' --skip-lines 1 --header-rows 1"
}
`}],async*run({files:e,open:o,reading:t,host:n}){for(let i of e){let s=await y(await o(i),i,{...t,warn:void 0},n).catch(v);yield`${JSON.stringify(e.length>1?{file:i,...s}:s,null,2)}
`}}});async function y(e,o,t,n){let{source:i,archive:s}=await p(e);if(!s)return await w(i,o,t,n);let{members:a}=s,l={format:"zip",members:a};if(t.member===void 0&&a.length!==1)return l;let r=await s.open(t.member),c=await w(r.source,r.name,t,n),{spellOptions:k}=await b();return{...l,member:r.name,...c,options:`${k({member:r.name})} ${c.options}`}}m(y,"describeFile");async function w(e,o,t,n){let{signature:i,source:s}=await u(e,["PK"]);if(i)return await(await n.format("xlsx")).describe(s,t);let a=t.from===void 0?/\.(tsv|tab)(\.gz|\.zst)?$/i.test(o):t.from==="tsv";return await h(s,{...a&&{delimiter:"	"},...t})}m(w,"describeTable");function v(e){throw e instanceof f&&e.details.hint?.includes("--from")&&(e.details.hint="sniff is for delimited text and workbooks; `tk stats` describes the columns of any format"),e}m(v,"withoutFromHint");export{S as default};
