// Made by `deno task package`.
import{a as o,b as d}from"./chunk-c001b26a.js";import"./chunk-1ed031d2.js";import{a as s}from"./chunk-a8376799.js";import"./chunk-a4c1324a.js";import"./chunk-6fb48b3e.js";import"./chunk-8e782791.js";import"./chunk-fb1b7e28.js";import"./chunk-cedf7648.js";import"./chunk-43416bea.js";import"./chunk-63c69c86.js";import"./chunk-b4933528.js";import"./chunk-d7ce992a.js";import"./chunk-94ab623c.js";import"./chunk-2db4dadf.js";import"./chunk-17c4f1c3.js";import"./chunk-b46b55ab.js";import"./chunk-9d41c667.js";import"./chunk-afbad05a.js";import"./chunk-6e90e470.js";import"./chunk-1059b77f.js";import"./chunk-d8b84199.js";import"./chunk-9c427bc7.js";import"./chunk-b379351b.js";import"./chunk-565fc3cc.js";import"./chunk-30c95f9c.js";import"./chunk-84ef93d3.js";import"./chunk-9a48877d.js";import"./chunk-f3f1424e.js";import"./chunk-76d9a256.js";import"./chunk-ba6e6004.js";import"./chunk-515e8536.js";import"./chunk-1a5b7be7.js";import"./chunk-7121a550.js";import"./chunk-a336060c.js";import"./chunk-0d886362.js";import"./chunk-f45bce06.js";import"./chunk-0796d950.js";import"./chunk-c28925b8.js";import"./chunk-a961634f.js";import"./chunk-c22818d6.js";import"./chunk-557d5685.js";import"./chunk-47021732.js";import"./chunk-24bb79d9.js";import"./chunk-663c076f.js";import"./chunk-28d4890e.js";import"./chunk-4b0d4d15.js";import"./chunk-bda97dd0.js";import"./chunk-678c1618.js";import"./chunk-9b685122.js";import"./chunk-c62f9d75.js";import"./chunk-b1f66d32.js";import"./chunk-a9d3d047.js";import"./chunk-4683b9b3.js";import"./chunk-398274d3.js";import{b as a,e as i}from"./chunk-d1bbbeb1.js";import{a as n}from"./chunk-c345f1c5.js";var c=s({summary:"Describe each column: type, range, sum, mean and spread",description:"Gives one record for each column. `count` is the cells that are not empty, and `stddev` is the sample's. A column with any text has only `min` and `max`, in the order of sort. The options hold the input's values in memory.",options:{median:{type:"flag",help:"Add the median"},quantiles:{type:"string",list:!0,aliases:["quantile"],placeholder:"LIST",help:"Add quantiles, such as 0.25,0.75"},distinct:{type:"flag",help:"Add the number of different cells"},partial:o},parallel:!0,wholeInput:n(()=>"arranges","wholeInput"),examples:[{task:"Get to know a file",args:[],stdin:`city,temp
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
