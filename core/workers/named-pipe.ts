import { servePipe } from "../io/named-pipe.ts";

servePipe(globalThis as never);
