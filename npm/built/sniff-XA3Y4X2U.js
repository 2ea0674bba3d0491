// Made by `deno task package`.
import{b as p,j as b}from"./chunk-U5QSNMBB.js";import"./chunk-MTAAXMBY.js";import"./chunk-KQZDYFNK.js";import{a as d}from"./chunk-Q5BJWUNX.js";import{b as h}from"./chunk-N72G5UO4.js";import"./chunk-HWAZG77C.js";import"./chunk-LRK6DKSB.js";import"./chunk-5LJYWBSD.js";import"./chunk-LP4RQDYE.js";import"./chunk-64F3YCV7.js";import"./chunk-45GXX7WY.js";import"./chunk-ABZ7743S.js";import"./chunk-KDFUSHCB.js";import"./chunk-75CO5PG2.js";import"./chunk-MWIDLMXI.js";import"./chunk-YYEWFKIJ.js";import"./chunk-RODIOSPL.js";import"./chunk-JDCOF236.js";import{b as u}from"./chunk-CY3ONWDQ.js";import"./chunk-JFLSLPYU.js";import"./chunk-43QVHAPC.js";import"./chunk-KK3KOYAJ.js";import"./chunk-QG3FBFNS.js";import"./chunk-NIMIKVUH.js";import"./chunk-O7IQVQTH.js";import"./chunk-H3IZNBPH.js";import"./chunk-MZCVRETC.js";import"./chunk-55MY4VHN.js";import"./chunk-7POKDC3Y.js";import"./chunk-D4NFYNKJ.js";import"./chunk-APGGSHAS.js";import"./chunk-GWY54EJU.js";import"./chunk-2KCB4D4R.js";import"./chunk-C55ZLZ42.js";import"./chunk-UEWNLKVX.js";import"./chunk-DBJMORXQ.js";import"./chunk-UU7VL6ZW.js";import"./chunk-BKOJFQXV.js";import"./chunk-TP2PNZMH.js";import"./chunk-SGY6IIKF.js";import"./chunk-6F6W5GUB.js";import"./chunk-27E5ZAGO.js";import"./chunk-FJRKEUYQ.js";import"./chunk-U3AVAAXI.js";import"./chunk-M7HVTNI2.js";import"./chunk-IDV6CPK5.js";import"./chunk-BN7QKGF3.js";import"./chunk-PMA7GLKL.js";import"./chunk-X2B5WIZS.js";import"./chunk-QPRCHLCN.js";import"./chunk-6V23TTP2.js";import"./chunk-EUQGARO6.js";import"./chunk-AP4LMZUP.js";import"./chunk-B5IWGOL2.js";import"./chunk-CNTNXCUJ.js";import"./chunk-EZLXVPXY.js";import"./chunk-K7QCXNG4.js";import{a as f}from"./chunk-J7FE4SO7.js";import{a as m}from"./chunk-XUSV3KOD.js";var S=d({summary:"Print, as JSON, how a file holds its table",description:"It is what every command finds for itself, from the first 64 KiB. `header` says whether the first row looks like names; where it does not, give --no-header. `messages` has what a command would say of the layout, and `options` asks for this very reading. A workbook's sheets and a zip's members are listed. Each FILE gets one object.",input:"files",output:"text",describesInput:!0,examples:[{task:"See the dialect of an export that has a title",args:[],stdin:`Stock report\r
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
