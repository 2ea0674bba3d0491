// Made by `deno task package`.
import{a,b,c,d,e,f}from"./chunk-663c076f.js";import"./chunk-28d4890e.js";import"./chunk-4683b9b3.js";import"./chunk-398274d3.js";import"./chunk-cf8f4093.js";import"./chunk-c345f1c5.js";export{b as dayOfYear,d as expandedPattern,c as isoWeek,f as timeReader,e as timeWriter,a as weekdayOf};
