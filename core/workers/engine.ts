import { serveFragment } from "../exec/threads/serve.ts";

serveFragment(globalThis as never);
