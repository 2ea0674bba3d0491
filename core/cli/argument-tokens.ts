// The one file that knows the argument parser.
import { parseArgs } from "@pkgjs/parseargs";

export interface Flag {
  readonly long: string;
  readonly short?: string;
  readonly takesValue: boolean;
}

/** An option by its long name, or its letter if it is unknown; with no `name`, an operand. */
export interface Token {
  readonly name?: string;
  /** The option as it was typed. */
  readonly typed?: string;
  readonly value?: string;
}

interface ParserToken {
  kind: "option" | "positional" | "option-terminator";
  index: number;
  name: string;
  rawName: string;
  value?: string;
  inlineValue?: boolean;
}

/** Starts with a dash but is no option, as `-1`, `-;binary=3d` and `-x < 0`. */
const DASHED_OPERAND = /^-(?:[^-a-zA-Z]|\w+ +\S)/;

export function tokenize(args: readonly string[], flags: readonly Flag[]): Token[] {
  const options = Object.fromEntries(
    flags.map((
      { long, short, takesValue },
    ) => [long, { type: takesValue ? "string" : "boolean", ...short && { short } }]),
  );
  const disguised = args.map((argument) => DASHED_OPERAND.test(argument) ? "operand" : argument);
  const { tokens } = parseArgs({ args: disguised, options, strict: false, tokens: true }) as { tokens: ParserToken[] };
  return tokens.filter(({ kind }) => kind !== "option-terminator").map((token) => {
    if (token.kind === "positional") return { value: args[token.index] };
    const value = token.value === undefined || token.inlineValue ? token.value : args[token.index + 1];
    return { name: token.name, typed: token.rawName, value };
  });
}
