// Made by `deno task package`.
import{a,b}from"./chunk-CQRMAXQV.js";import"./chunk-BBUYHZBI.js";import"./chunk-5DH6UMY3.js";import"./chunk-XUSV3KOD.js";export{a as arrowSchema,b as schemaMessage};
