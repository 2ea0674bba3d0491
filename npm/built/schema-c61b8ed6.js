// Made by `deno task package`.
import{a,b}from"./chunk-f635b692.js";import"./chunk-8eb9b50e.js";import"./chunk-38464e5c.js";import"./chunk-c345f1c5.js";export{a as arrowSchema,b as schemaMessage};
