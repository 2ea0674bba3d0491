import type { ReadOptions } from "../io/options.ts";
import type { Batch } from "../vector/batch.ts";
import type { Schema } from "../vector/schema.ts";
import type { Example } from "./command.ts";

/** A record that breaks a rule. */
export interface RuleFailure {
  /** The record's place in the batch, from 0. */
  readonly row: number;
  /** The name of the column at fault, if it is just one. */
  readonly column?: string;
  readonly message: string;
}

/** A test that an expression cannot state, for `tk check --rule NAME`. */
export interface Rule {
  readonly summary: string;
  /** For `tk plugin test`. Their `args` start with a command. */
  readonly examples?: readonly Example[];
  check(batch: Batch): readonly RuleFailure[] | Promise<readonly RuleFailure[]>;
}

/** A rule that takes arguments, as in `--rule 'NAME(3, "kg")'`, or that remembers a file's earlier records. */
export interface FileRule extends Omit<Rule, "check"> {
  /** Is called once for each file and each use of the rule. */
  start(file: RuleFile): RuleRun | Promise<RuleRun>;
}

export interface RuleFile {
  readonly name: string;
  readonly schema: Schema;
  readonly args: readonly (string | number | boolean | null)[];
}

/** One rule at work on one file. It is given the batches in order. */
export interface RuleRun extends Pick<Rule, "check"> {
  /** What is wrong with the file as a whole. */
  end?(): readonly Omit<RuleFailure, "row">[] | Promise<readonly Omit<RuleFailure, "row">[]>;
}

/** All that a kind of file must be, for `tk check --profile NAME`. It is plain data. */
export interface Profile {
  readonly summary: string;
  /** How such a file is read. The command line's options come first. */
  readonly reading?: Omit<ReadOptions, "warn" | "reject">;
  /** What each record must end with. */
  readonly lineEnding?: "\r\n" | "\n";
  /** A Table Schema. */
  readonly schema?: Readonly<Record<string, unknown>>;
  /** Each is an expression or the name of a `Rule`. */
  readonly rules?: readonly string[];
}
