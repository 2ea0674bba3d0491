// Made by `deno task package`.
import{a as o,b as d}from"./chunk-3S3T73RQ.js";import"./chunk-QK3BV7FY.js";import{a as s}from"./chunk-Q5BJWUNX.js";import"./chunk-N72G5UO4.js";import"./chunk-HWAZG77C.js";import"./chunk-LRK6DKSB.js";import"./chunk-5LJYWBSD.js";import"./chunk-LP4RQDYE.js";import"./chunk-64F3YCV7.js";import"./chunk-45GXX7WY.js";import"./chunk-ABZ7743S.js";import"./chunk-KDFUSHCB.js";import"./chunk-75CO5PG2.js";import"./chunk-MWIDLMXI.js";import"./chunk-YYEWFKIJ.js";import"./chunk-RODIOSPL.js";import"./chunk-JDCOF236.js";import"./chunk-CY3ONWDQ.js";import"./chunk-JFLSLPYU.js";import"./chunk-43QVHAPC.js";import"./chunk-KK3KOYAJ.js";import"./chunk-QG3FBFNS.js";import"./chunk-NIMIKVUH.js";import"./chunk-O7IQVQTH.js";import"./chunk-H3IZNBPH.js";import"./chunk-MZCVRETC.js";import"./chunk-55MY4VHN.js";import"./chunk-7POKDC3Y.js";import"./chunk-D4NFYNKJ.js";import"./chunk-APGGSHAS.js";import"./chunk-GWY54EJU.js";import"./chunk-2KCB4D4R.js";import"./chunk-C55ZLZ42.js";import"./chunk-UU7VL6ZW.js";import"./chunk-BKOJFQXV.js";import"./chunk-TP2PNZMH.js";import"./chunk-SGY6IIKF.js";import"./chunk-6F6W5GUB.js";import"./chunk-27E5ZAGO.js";import"./chunk-FJRKEUYQ.js";import"./chunk-U3AVAAXI.js";import"./chunk-M7HVTNI2.js";import"./chunk-IDV6CPK5.js";import"./chunk-BN7QKGF3.js";import"./chunk-PMA7GLKL.js";import"./chunk-X2B5WIZS.js";import"./chunk-QPRCHLCN.js";import"./chunk-6V23TTP2.js";import"./chunk-EUQGARO6.js";import"./chunk-AP4LMZUP.js";import"./chunk-B5IWGOL2.js";import"./chunk-CNTNXCUJ.js";import"./chunk-EZLXVPXY.js";import"./chunk-K7QCXNG4.js";import{b as a,e as i}from"./chunk-J7FE4SO7.js";import{a as n}from"./chunk-XUSV3KOD.js";var c=s({summary:"Describe each column: type, range, sum, mean and spread",description:"Gives one record for each column. `count` is the cells that are not empty, and `stddev` is the sample's. A column with any text has only `min` and `max`, in the order of sort. The options hold the input's values in memory.",options:{median:{type:"flag",help:"Add the median"},quantiles:{type:"string",list:!0,aliases:["quantile"],placeholder:"LIST",help:"Add quantiles, such as 0.25,0.75"},distinct:{type:"flag",help:"Add the number of different cells"},partial:o},parallel:!0,wholeInput:n(()=>"arranges","wholeInput"),examples:[{task:"Get to know a file",args:[],stdin:`city,temp
Oslo,1.50
Lima,5.5
Oslo,3.5
Pune,
`,stdout:`field,type,count,empty,min,max,sum,mean,stddev
city,string,4,0,Lima,Pune,,,
temp,float,3,1,1.50,5.5,10.5,3.5,2
`},{task:"Add the median, a quantile and the number of different values",args:["--median","--quantiles","0.75","--distinct"],stdin:`n
1
3
5
`,stdout:`field,type,count,empty,min,max,sum,mean,stddev,median,p75,distinct
n,int,3,0,1,5,9,3,2,3,4,3
`}],plan:n(()=>({kind:"aggregate",text:"statistics of each column"}),"plan"),run(e){let{median:t,quantiles:r,distinct:m}=e.options;return d(e,{kind:"stats",median:t,distinct:m,quantiles:r?.split(",").map(l)})}});function l(e){let t=e.trim()===""?NaN:Number(e);if(t>=0&&t<=1)return t;throw new a(`Expected a quantile from 0 to 1, found ${i(e)}`,{hint:"The 90th percentile is 0.9"})}n(l,"readFraction");export{c as default};
