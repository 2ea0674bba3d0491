import type { Spilling } from "../exec/mod.ts";
import type { Context, Needs } from "./command.ts";

/** The options of a command that sorts. */
export const SPILLING_OPTIONS = {
  memory: { type: "size", default: "512M", min: 1, help: "Memory to fill before using temporary files" },
  tempDir: { type: "string", placeholder: "DIR", help: "Where temporary files go, if not in TMPDIR" },
} as const;

/** Those of a command that holds keys. Spilling slows it more, so it starts later. */
export const KEY_SPILLING_OPTIONS = {
  ...SPILLING_OPTIONS,
  memory: { ...SPILLING_OPTIONS.memory, default: "2G" },
} as const;

interface SpillingOptions {
  memory: number;
  tempDir?: string;
}

const FOLDER_VARIABLES = ["TMPDIR", "TEMP", "TMP"];

function temporaryFolder({ tempDir }: SpillingOptions): string {
  return tempDir ?? FOLDER_VARIABLES.map((name) => Deno.env.get(name)).find(Boolean) ?? "/tmp";
}

export function spillingNeeds(options: SpillingOptions): Needs {
  return { spill: [temporaryFolder(options)], env: FOLDER_VARIABLES };
}

export function spillingOf(options: SpillingOptions, { own }: Context["host"]): Spilling {
  return {
    memory: options.memory,
    // Late, because a Worker that makes the same call never spills, and may not read the environment.
    get folder(): string {
      return temporaryFolder(options);
    },
    defer: own,
  };
}

/** For a command that gives records as they come. What it spills waits for the input's end, and a live one has none. */
export function streamingSpillingOf(options: SpillingOptions, host: Context["host"]): Spilling | undefined {
  return host.hasLiveInput() ? undefined : spillingOf(options, host);
}
