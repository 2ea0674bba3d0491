import { counted, quoted } from "../../base/errors.ts";
import { nearestName } from "../../base/suggest.ts";
import { wholeNumber } from "../arithmetic.ts";
import { type BoundExpression, eachRow, type RowFunction } from "../bound.ts";
import { sourcesOfParts } from "../column-format.ts";
import { convert } from "../convert.ts";
import type { ExpressionOptions } from "../mod.ts";
import type { Node } from "../parse.ts";
import { errorAt, spanText } from "../span.ts";
import { type Texts, textsOfCells } from "../vectors.ts";
import type { CallSite, Definition, FunctionTable, Parameter } from "./definition.ts";
import { DIGEST_FUNCTIONS } from "./digest.ts";
import { externalDefinition } from "./external-call.ts";
import { GENERAL_FUNCTIONS } from "./general.ts";
import { MATH_FUNCTIONS } from "./math.ts";
import { AGGREGATES, WINDOW_FUNCTIONS } from "./over-records.ts";
import { REGEX_FUNCTIONS } from "./regex.ts";
import { TEXT_FUNCTIONS } from "./text.ts";
import { TIME_FUNCTIONS } from "./time.ts";

type Call = Node & { kind: "call" };

/** By the headings that help lists them under. */
export const FUNCTION_GROUPS: Readonly<Record<string, FunctionTable>> = {
  "Choices and conversions": GENERAL_FUNCTIONS,
  "Numbers": MATH_FUNCTIONS,
  "Text": { ...TEXT_FUNCTIONS, ...DIGEST_FUNCTIONS },
  "Regular expressions": REGEX_FUNCTIONS,
  "Times": TIME_FUNCTIONS,
};

export const FUNCTIONS: FunctionTable = Object.assign({}, ...Object.values(FUNCTION_GROUPS));

/** What numpy's `astype` takes, by the function that does the job. */
const CASTS = { bool: /^bool_?$/, int: /^u?int\d*$/, float: /^(?:float\d*|double)$/, str: /^str$/ };
const AGGREGATE_HINT =
  "To summarise a column over many records, use `group`; to have that beside each record, `window`";
const WINDOW_HINT = "It looks at other records, so use `window`";

export function buildCall(
  call: Call,
  term: (node: Node) => BoundExpression,
  options: ExpressionOptions,
): BoundExpression {
  if (call.name === "astype") return buildCall(castCall(call), term, options);
  const definition = definitionOf(call, options), { usage, takes } = definition;
  const names = usage.split(", ").filter(Boolean), open = names.at(-1) === "...";
  const nodes = open ? call.args.flatMap((arg) => arg.kind === "list" ? arg.items : [arg]) : call.args;
  const fewest = names.filter((name) => !/[?.]$/.test(name)).length;
  if (nodes.length < fewest || !open && nodes.length > names.length) {
    const hint = Object.hasOwn(AGGREGATES, call.name) && nodes.length < 2 ? AGGREGATE_HINT : definition.help;
    const given = counted(nodes.length, "argument");
    throw errorAt(call, `Expected ${call.name}(${usage}), found ${given}`, hint);
  }
  const parameters = nodes.map((_, index) => takes[index] ?? takes.at(-1));
  const args = nodes.map((node, index) => readAs(term(node), parameters[index]));
  const result = applied({ ...call, zone: options.zone, numpy: options.numpy }, definition, args, parameters);
  if (result.type !== "text" || takes[0] !== "text") return result;
  return { ...result, sources: sourcesOfParts([args[0], ...args.slice(definition.insertsFrom ?? args.length)]) };
}

function applied(
  call: CallSite,
  definition: Definition,
  args: readonly BoundExpression[],
  parameters: readonly Parameter[],
): BoundExpression {
  if ("build" in definition) return definition.build(call, ...args);
  const integer = definition.gives === "integer";
  const type = definition.gives === "integer" ? "number" : definition.gives;
  const { row, onBytes } = definition, constants = args.slice(1).map(({ constant }) => constant);
  const quick = onBytes && constants.every((constant) => typeof constant === "string" || Number.isInteger(constant))
    ? (text: Texts): Texts | undefined => {
      const cells = onBytes(text.cells(), ...constants);
      return cells && textsOfCells(cells);
    }
    : undefined;
  return {
    ...eachRow(call, type, args, withFloats(row, parameters), integer ? "decimal" : "binary", quick),
    integer,
  };
}

function readAs(term: BoundExpression, parameter: Parameter): BoundExpression {
  if (parameter === "any") return term;
  return convert(term, parameter === "float" || parameter === "whole" ? "number" : parameter);
}

function withFloats(row: RowFunction, parameters: readonly Parameter[]): RowFunction {
  if (parameters.length === 1 && parameters[0] === "float") return (value) => row(Number(value));
  if (!parameters.includes("float") && !parameters.includes("whole")) return row;
  return (...args) => {
    for (let i = 0; i < args.length; i++) {
      if (parameters[i] === "whole") wholeNumber(args[i]);
      if (parameters[i] === "whole" || parameters[i] === "float") args[i] = Number(args[i]);
    }
    return row(...args);
  };
}

function definitionOf({ name, nameSpan }: Call, { functions }: ExpressionOptions): Definition {
  const external = functions?.get(name);
  if (external?.isAggregate) throw errorAt(nameSpan, `${name} cannot be used here`, AGGREGATE_HINT);
  if (external) return externalDefinition(external);
  if (Object.hasOwn(FUNCTIONS, name)) return FUNCTIONS[name];
  const aliased = Object.values(FUNCTIONS).find(({ aliases }) => aliases?.includes(name));
  if (aliased) return aliased;
  const nearest = nearestName(name, Object.entries(FUNCTIONS).flatMap(([own, { aliases = [] }]) => [own, ...aliases]));
  if (Object.hasOwn(WINDOW_FUNCTIONS, name)) throw errorAt(nameSpan, `${name} cannot be used here`, WINDOW_HINT);
  const hint = Object.hasOwn(AGGREGATES, name) ? AGGREGATE_HINT : nearest && `Did you mean ${quoted(nearest)}?`;
  throw errorAt(nameSpan, `No function is named ${quoted(name)}`, hint);
}

function castCall(call: Call): Call {
  const typeName = call.args.length === 2 ? spanText(call.args[1]).replace(/["']/g, "") : "";
  const name = Object.entries(CASTS).find(([, pattern]) => pattern.test(typeName))?.[0];
  if (!name) throw errorAt(call, "Expected x.astype(TYPE), where TYPE is bool, int, float or str");
  return { ...call, name, args: call.args.slice(0, 1) };
}
