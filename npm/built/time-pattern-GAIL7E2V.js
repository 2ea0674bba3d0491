// Made by `deno task package`.
import{a,b,c,d,e,f}from"./chunk-BN7QKGF3.js";import"./chunk-PMA7GLKL.js";import"./chunk-EZLXVPXY.js";import"./chunk-K7QCXNG4.js";import"./chunk-J7FE4SO7.js";import"./chunk-XUSV3KOD.js";export{b as dayOfYear,d as expandedPattern,c as isoWeek,f as timeReader,e as timeWriter,a as weekdayOf};
