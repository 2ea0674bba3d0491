import { type Context, type FileRule, quoted, type Rule, UsageError } from "tk";
import { Decimal, type ExpressionNode, loadParser } from "tk/internal";

type Argument = string | number | boolean | null;

export interface PluginCall {
  readonly rule: Rule | FileRule;
  readonly args: readonly Argument[];
}

/** The plugin's rule that `NAME` or `NAME(3, "kg")` calls. Undefined if the text is an expression. */
export async function findPluginCall(text: string, host: Context["host"]): Promise<PluginCall | undefined> {
  const [, name = text.trim(), list] = /^\s*([^\s()]+)\s*(\(.*)$/s.exec(text) ?? [];
  const rule = await host.findRule(name);
  if (!rule) return undefined;
  if (list === undefined) return { rule, args: [] };
  // A rule's name may have dashes, which a function's may not.
  const call = (await loadParser()).parseExpression(text.replace(/[^\s(]+/, (word) => word.replace(/\W/g, "_")));
  const args = call.kind === "call" ? call.args.map(literalOf) : [undefined];
  const areLiteral = args.every((arg) => arg !== undefined);
  if ("start" in rule) {
    if (areLiteral) return { rule, args };
    throw new UsageError(
      `The rule ${quoted(name)} stands alone, and takes only numbers, quoted text, true, false and null`,
      {
        hint: "Put a column's name in quotes, and likewise an integer over 2^53",
      },
    );
  }
  // A function may have the same name.
  if (!areLiteral) return undefined;
  if (args.length > 0) throw new UsageError(`The rule ${quoted(name)} takes no arguments`);
  return { rule, args };
}

function literalOf(node: ExpressionNode): Argument | undefined {
  if (node.kind === "unary" && node.operator.value === "-") {
    const value = literalOf(node.operand);
    return typeof value === "number" ? -value : undefined;
  }
  if (node.kind !== "literal" || typeof node.value === "bigint") return undefined;
  return node.value instanceof Decimal ? Number(node.value) : node.value;
}
