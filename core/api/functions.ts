import type { ExternalType } from "../io/external-functions.ts";
import type { Example } from "./command.ts";
import type { ColumnsOf, NewColumn, NewValue } from "./fields.ts";

type ArgumentTypes = Readonly<Record<string, ExternalType>>;

interface Signature<Takes, Returns> {
  readonly summary: string;
  /** Its arguments in order, such as `{ x: "float64" }`. A record in which one is empty is left out. */
  readonly takes: Takes;
  readonly returns: Returns;
  /** For `tk plugin test`. Their `args` start with a command. */
  readonly examples?: readonly Example[];
}

/** A function for expressions. A record's result must depend on its arguments alone. */
export interface ScalarFunction<
  Takes extends ArgumentTypes = ArgumentTypes,
  Returns extends ExternalType = ExternalType,
> extends Signature<Takes, Returns> {
  /** Gives a value for each record of a batch. */
  compute(columns: ColumnsOf<Takes>): NoInfer<NewColumn<Returns>>;
}

/** An aggregate of one or two arguments, for `group` and `window`. */
export interface AggregateFunction<
  Takes extends ArgumentTypes = ArgumentTypes,
  Returns extends ExternalType = ExternalType,
> extends Signature<Takes, Returns> {
  /** Gives one value for all the records of a group, of which there is at least one. */
  compute(columns: ColumnsOf<Takes>): NoInfer<NewValue<Returns>>;
}

export function defineFunction<const Takes extends ArgumentTypes, const Returns extends ExternalType>(
  declaration: ScalarFunction<Takes, Returns>,
): ScalarFunction {
  return declaration as unknown as ScalarFunction;
}

export function defineAggregate<const Takes extends ArgumentTypes, const Returns extends ExternalType>(
  declaration: AggregateFunction<Takes, Returns>,
): AggregateFunction {
  return declaration as unknown as AggregateFunction;
}
