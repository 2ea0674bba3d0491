import { serve } from "../sandbox/inside/serve.ts";

serve(globalThis as never);
