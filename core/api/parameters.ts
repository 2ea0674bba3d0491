interface ParameterSpec {
  /** `size` is a number of bytes with an optional K, M or G. */
  readonly type: "string" | "integer" | "number" | "size" | "flag";
  readonly help: string;
  /** What help calls the value, such as `FILE`. */
  readonly placeholder?: string;
  readonly default?: string | number;
  readonly choices?: readonly string[];
  readonly min?: number;
  readonly max?: number;
  /** May be given several times, and is an array. Of the operands, only the last may be. */
  readonly many?: boolean;
}

/** An option. Its key in camel case gives the flag: `outDir` is `--out-dir`. */
export interface OptionSpec extends ParameterSpec {
  readonly short?: string;
  /** Other long flags, as they are typed but without the dashes. */
  readonly aliases?: readonly string[];
  readonly required?: boolean;
  /** The words after `--`, joined by spaces, are its value too. For an option that takes a command line. */
  readonly takesRest?: boolean;
  /** @internal Its text is a list with commas, and giving the option again adds to that. */
  readonly list?: boolean;
  /** Its text may be left out, and is then empty: where it comes last, or before another option. */
  readonly optionalValue?: boolean;
}

export interface OperandSpec extends ParameterSpec {
  readonly optional?: boolean;
  /** @internal Tells an optional operand from a FILE: a word that does not match is left for what follows. */
  readonly pattern?: RegExp;
}

export type OptionSpecs = Readonly<Record<string, OptionSpec>>;
export type OperandSpecs = Readonly<Record<string, OperandSpec>>;

type Single<Spec> = Spec extends { choices: readonly (infer Choice)[] } ? Choice
  : Spec extends { type: "string" } ? string
  : number;

type Given<Spec, Missing> = Spec extends { type: "flag" } ? boolean
  : Spec extends { many: true } ? Single<Spec>[]
  : Spec extends { default: unknown } ? Single<Spec>
  : Single<Spec> | Missing;

export type OptionValues<Specs> = {
  -readonly [Key in keyof Specs]: Given<Specs[Key], Specs[Key] extends { required: true } ? never : undefined>;
};

export type OperandValues<Specs> = {
  -readonly [Key in keyof Specs]: Given<Specs[Key], Specs[Key] extends { optional: true } ? undefined : never>;
};
