import { serve } from "../core/sandbox/inside/serve.ts";

serve(globalThis as never);
