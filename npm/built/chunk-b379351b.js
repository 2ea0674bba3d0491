// Made by `deno task package`.
import{a as r}from"./chunk-c345f1c5.js";var s=class{static{r(this,"OffsetPool")}#r=new Int32Array(0);#t=0;take(t){return this.#t+t>this.#r.length&&(this.#r=new Int32Array(Math.max(t,4096)),this.#t=0),this.#r.subarray(this.#t,this.#t+=t)}};export{s as a};
