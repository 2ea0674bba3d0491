// Made by `deno task package`.
import{a as m}from"./chunk-c345f1c5.js";function a(t={}){return{maxRecordBytes:t.maxRecordBytes??64*1024*1024,maxColumns:t.maxColumns??1e5,maxNesting:t.maxNesting??200,maxInflatedBytes:t.maxInflatedBytes??1024*1024*1024}}m(a,"limitsOf");export{a};
