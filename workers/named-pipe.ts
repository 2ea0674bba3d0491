import { servePipe } from "../core/io/named-pipe.ts";

servePipe(globalThis as never);
