import type { OptionSpecs } from "../api/parameters.ts";
import { flagName, UsageError } from "../base/errors.ts";
import type { GrantOptions } from "../sandbox/grants.ts";
import { type Given, parseValue, setOption } from "./arguments.ts";

/** What a user can give a plugin. */
const GRANT_OPTIONS = {
  allowRead: { type: "string", many: true, placeholder: "PATH", help: "Let a plugin read this file or folder" },
  allowWrite: { type: "string", many: true, placeholder: "PATH", help: "Let a plugin write this file or folder" },
  allowNet: { type: "string", many: true, placeholder: "HOST:PORT", help: "Let a plugin reach this address" },
  allowEnv: { type: "string", many: true, placeholder: "NAME", help: "Let a plugin read this environment variable" },
} as const;

/** The options that decide which commands there are and what they may do, so are read before any command's. */
export const HOST_OPTIONS: OptionSpecs = {
  explainPermissions: { type: "flag", help: "Print the rights that the run would hold, and do not run it" },
  plugin: { type: "string", many: true, placeholder: "FILE", help: "Load this plugin, in a sandbox" },
  pluginTimeout: {
    type: "number",
    min: 0.001,
    max: 2_000_000,
    placeholder: "SECONDS",
    help: "Stop a plugin that keeps tk waiting this long",
  },
  ...GRANT_OPTIONS,
};

export interface HostOptions extends GrantOptions {
  readonly explainPermissions?: boolean;
  readonly plugin?: readonly string[];
  readonly pluginTimeout?: number;
}

/** Takes the host's options from anywhere before `--`, or with `leadingOnly` from before the command. */
export function takeHostOptions(
  args: readonly string[],
  leadingOnly = false,
): { options: HostOptions; rest: string[]; repeats: string[] } {
  const options: Given = {}, rest: string[] = [], repeats: string[] = [];
  let at = 0;
  for (; at < args.length && args[at] !== "--" && !(leadingOnly && rest.length > 0); at++) {
    const [, flag, inline] = /^--([a-z-]+)(?:=(.*))?$/s.exec(args[at]) ?? [];
    const key = flag && Object.keys(HOST_OPTIONS).find((key) => flagName(key) === flag);
    if (!key) {
      rest.push(args[at]);
      continue;
    }
    const spec = HOST_OPTIONS[key];
    // In Deno a bare --allow-net grants everything; here it would swallow the command's name.
    if (key in GRANT_OPTIONS && !inline) throw new UsageError(`Write what is granted: --${flag}=${spec.placeholder}`);
    const value = parseValue(`--${flag}`, spec, inline ?? (spec.type === "flag" ? undefined : args[++at]));
    repeats.push(...setOption(options, key, spec, value));
  }
  return { options, rest: [...rest, ...args.slice(at)], repeats };
}
