/** The operations of csv-calc, each spelled as the aggregates that it is made from. */

import { type Aggregate, type Field, quoted, suggest, UsageError } from "tk";
import { parseFloat64 } from "../conventions/values.ts";

/** A bigint where the column holds integers or times and the result is exact. Null where there is no result. */
export type Result = number | bigint | null;

export type Ingredient = Omit<Aggregate, "name" | "column">;

export interface Operation {
  /** As it appears in the name of a result. */
  readonly label: string;
  readonly needs: readonly Ingredient[];
  /** What the result is of: by default the column's own type, which for a `spread` of times is seconds. */
  readonly kind?: "count" | "spread";
  /** For a spread of times: the power of microseconds that `combine` gives. */
  readonly power?: number;
  combine?(...ingredients: Result[]): Result;
}

const ENDS: Ingredient[] = [{ function: "min" }, { function: "max" }];
const NAMES = "min max sum mean mode size centre diameter radius var stddev skew kurtosis percentile".split(" ");

/** Works on two numbers or on two bigints, whose division cuts towards zero as C's does. */
function ofEnds(compute: (min: number, max: number, two: number) => number): Operation["combine"] {
  return (min, max) =>
    min === null ? null : compute(min as number, max as number, (typeof min === "bigint" ? 2n : 2) as number);
}

export function parseOperation(text: string): Operation {
  const [, name, list] = /^([^=]*)(?:=(.*))?$/s.exec(text)!, settings = list?.split(":") ?? [];
  const label = text.replace(/[=.:]/g, "_"), population = !settings.includes("sample");
  const allow = (known: string[], given: string[] = settings): void => {
    const unknown = given.find((setting) => !known.includes(setting));
    if (unknown === undefined) return;
    throw new UsageError(`${name} has no setting ${quoted(unknown)}`, { hint: suggest(unknown, known) });
  };
  if (!NAMES.includes(name)) throw new UsageError(`Unknown operation ${quoted(name)}`, { hint: suggest(name, NAMES) });
  if (name === "percentile") {
    const fraction = parseFloat64(settings[0] ?? "") ?? NaN;
    if (!(fraction >= 0 && fraction <= 1)) {
      throw new UsageError("percentile needs a share from 0 to 1, as in percentile=0.9");
    }
    allow(["nearest", "interpolate"], settings.slice(1));
    return {
      label,
      needs: [{ function: "quantile", fraction, method: settings[1] === "interpolate" ? "exclusive" : "nearest" }],
    };
  }
  allow(name === "kurtosis" ? ["sample", "excess"] : ["var", "stddev", "skew"].includes(name) ? ["sample"] : []);
  switch (name) {
    case "size":
      return { label, kind: "count", needs: [{ function: "count" }] };
    case "centre":
      return { label, needs: ENDS, combine: ofEnds((min, max, two) => min + (max - min) / two) };
    case "diameter":
      return { label, kind: "spread", power: 1, needs: ENDS, combine: ofEnds((min, max) => max - min) };
    case "radius":
      return { label, kind: "spread", power: 1, needs: ENDS, combine: ofEnds((min, max, two) => (max - min) / two) };
    case "var":
      return { label, kind: "spread", power: 2, needs: [{ function: "variance", population }] };
    case "stddev":
    case "skew":
      return { label, kind: "spread", power: name === "stddev" ? 1 : 0, needs: [{ function: name, population }] };
    case "kurtosis": {
      const normal = settings.includes("excess") ? 3 : 0;
      const combine = (kurtosis: Result): Result => kurtosis === null ? null : Number(kurtosis) - normal;
      return { label, kind: "spread", power: 0, needs: [{ function: name, population }], combine };
    }
    default:
      return { label, needs: [{ function: name as "min" | "max" | "sum" | "mean" | "mode" }] };
  }
}

/** An operation as it applies to one column, and the field of its result. */
export function applyTo(operation: Operation, column: Field): { operation: Operation; field: Field } {
  const name = `${column.name}/${operation.label}`, field = { ...column, name }, { kind, power = 0, label } = operation;
  if (kind === "count") return { operation, field: { name, type: "uint32", binary: "ui" } };
  if (column.type === "string" || (column.type === "time" && label === "sum")) {
    throw new UsageError(`There is no ${label} of ${quoted(column.name)}: it holds ${column.type}s`);
  }
  if (column.type === "time" && kind === "spread") {
    const combine = (...ingredients: Result[]): Result => {
      const micros = label === "radius" && ingredients[0] !== null
        ? Number((ingredients[1] as bigint) - (ingredients[0] as bigint)) / 2
        : operation.combine?.(...ingredients) ?? ingredients[0];
      return micros === null ? null : Number(micros) / 1e6 ** power;
    };
    return { operation: { ...operation, combine }, field: { name, type: "float64", binary: "d" } };
  }
  if (label !== "mean" || !column.type.includes("int")) return { operation, field };
  const combine = (sum: Result, count: Result): Result => BigInt(sum!) / BigInt(count!);
  return { operation: { label, needs: [{ function: "sum" }, { function: "count" }], combine }, field };
}
