// Made by `deno task package`.
import{a}from"./chunk-5I5QY5ZV.js";import"./chunk-CNTNXCUJ.js";import"./chunk-XUSV3KOD.js";export{a as latestRecords};
