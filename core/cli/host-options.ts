import type { OptionSpecs } from "../api/parameters.ts";
import { flagName, UsageError } from "../base/errors.ts";
import type { GrantOptions } from "../sandbox/grants.ts";
import { isReserved } from "../sandbox/reserved.ts";
import { type Given, parseValue, setOption } from "./arguments.ts";

/** What a user can give a plugin. */
const GRANT_OPTIONS = {
  allowRead: { type: "string", many: true, placeholder: "PATH", help: "Let a plugin read this file or folder" },
  allowWrite: { type: "string", many: true, placeholder: "PATH", help: "Let a plugin write this file or folder" },
  allowNet: { type: "string", many: true, placeholder: "HOST:PORT", help: "Let a plugin reach this address" },
  allowEnv: { type: "string", many: true, placeholder: "NAME", help: "Let a plugin read this environment variable" },
} as const;

/** What a user can take from any command. Alone, each takes all of its kind. */
const DENY_OPTIONS = {
  denyNet: { type: "flag", help: "Refuse a call that needs the network; with =HOST:PORT, only that address" },
  denyWrite: { type: "flag", help: "Refuse a call that writes a file; with =PATH, only that file or folder" },
  denyRun: { type: "flag", help: "Refuse a call that starts a program; with =NAME, only that one" },
} as const;

/** The first release lacked these, so a command may have an option of its own by the name. */
const LATER_FLAG = /^--(lock|deny-(net|write|run))(=|$)/;

/** The options that decide which commands there are and what they may do, so are read before any command's. */
export const HOST_OPTIONS: OptionSpecs = {
  explainPermissions: { type: "flag", help: "Print the rights that the run would hold, and do not run it" },
  plugin: { type: "string", many: true, placeholder: "FILE", help: "Load this plugin, in a sandbox" },
  lock: { type: "string", placeholder: "FILE", help: "Load the plugins of this lock file; `tk plugin` manages it" },
  pluginTimeout: {
    type: "number",
    min: 0.001,
    max: 2_000_000,
    placeholder: "SECONDS",
    help: "Stop a plugin that keeps tk waiting this long",
  },
  ...GRANT_OPTIONS,
  ...DENY_OPTIONS,
};

export interface HostOptions extends GrantOptions {
  readonly explainPermissions?: boolean;
  readonly plugin?: readonly string[];
  readonly lock?: string;
  readonly pluginTimeout?: number;
  readonly denyNet?: readonly string[];
  readonly denyWrite?: readonly string[];
  readonly denyRun?: readonly string[];
}

export function hasLaterOption(args: readonly string[]): boolean {
  return args.some((word) => LATER_FLAG.test(word));
}

/**
 * Takes the host's options from anywhere before `--`, or with `leadingOnly` from before the command. After the command,
 * one that the first release lacked is left if it `isOwn`.
 */
export function takeHostOptions(
  args: readonly string[],
  leadingOnly = false,
  isOwn: (flag: string) => boolean = () => true,
): { options: HostOptions; rest: string[]; repeats: string[] } {
  const options: Given = {}, rest: string[] = [], repeats: string[] = [];
  let at = 0, lastGrant: string | undefined;
  for (; at < args.length && args[at] !== "--" && !(leadingOnly && rest.length > 0); at++) {
    const [, flag, inline] = /^--([a-z-]+)(?:=(.*))?$/s.exec(args[at]) ?? [];
    const key = flag && Object.keys(HOST_OPTIONS).find((key) => flagName(key) === flag);
    if (!key || (rest.length > 0 && LATER_FLAG.test(args[at]) && isOwn(flag))) {
      rest.push(args[at]);
      continue;
    }
    const spec = HOST_OPTIONS[key];
    if (key in DENY_OPTIONS) {
      options[key] = [...options[key] as string[] ?? [], ...inline?.split(",").filter(Boolean) ?? ["*"]];
      if (inline === "") throw new UsageError(`Write what is denied after --${flag}=, or leave out the =`);
      continue;
    }
    const text = inline ?? (spec.type === "flag" ? undefined : args[++at]);
    if (key in GRANT_OPTIONS && (!text || (inline === undefined && (text[0] === "-" || isCommand(text, rest))))) {
      throw new UsageError(`Write what is granted: --${flag}=${spec.placeholder}`);
    }
    if (key in GRANT_OPTIONS && inline === undefined) lastGrant = `--${flag}=${spec.placeholder}`;
    if (key === "lock" && text === "") throw new UsageError("--lock needs a value");
    const value = parseValue(`--${flag}`, spec, text);
    repeats.push(...setOption(options, key, spec, value));
  }
  if (lastGrant && rest.length === 0) throw new UsageError(`Write what is granted, then a command: ${lastGrant}`);
  return { options, rest: [...rest, ...args.slice(at)], repeats };
}

/** In Deno a bare --allow-net grants everything. Here it must not swallow the command's name, or `then`. */
function isCommand(word: string, before: readonly string[]): boolean {
  return before.length === 0 ? isReserved("command", word) : word === "then";
}
