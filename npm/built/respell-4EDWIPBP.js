// Made by `deno task package`.
import{a,b,c}from"./chunk-SP7S2UFG.js";import"./chunk-C55ZLZ42.js";import"./chunk-CNTNXCUJ.js";import"./chunk-J7FE4SO7.js";import"./chunk-XUSV3KOD.js";export{c as csvLine,b as withBackslashes,a as withoutFormulas};
