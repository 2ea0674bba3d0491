import { printable, quoted, suggest, UsageError } from "tk";
import { type Descriptor, isObject } from "../descriptor.ts";

/** A rule as a package, a profile or the command line states it. */
export interface DeclaredRule {
  readonly text: string;
  readonly name?: string;
  readonly isWarning?: boolean;
  /** The share of the records that must meet it, if not all. */
  readonly mostly?: number;
  /** Where a package states it. */
  readonly descriptor?: Descriptor;
}

const OF_TABLE_RULE = ["rule", "name", "severity", "description"];
const PROPERTIES = { "tk:rules": [...OF_TABLE_RULE, "mostly"], "tk:tableRules": OF_TABLE_RULE };

/** The rules of a resource, of both kinds. */
export function readRules(resource: Descriptor): { rules: DeclaredRule[]; tableRules: DeclaredRule[] } {
  const names = new Set<string>();
  const read = (key: keyof typeof PROPERTIES): DeclaredRule[] =>
    (resource.find(key)?.items() ?? []).map((item) => {
      const rule = isObject(item.value) ? readRule(item, PROPERTIES[key]) : { text: item.string(), descriptor: item };
      if (rule.name === undefined) return rule;
      if (names.has(rule.name)) throw item.get("name").error(`Another rule is named ${quoted(rule.name)}`);
      names.add(rule.name);
      return rule;
    });
  return { rules: read("tk:rules"), tableRules: read("tk:tableRules") };
}

function readRule(item: Descriptor, properties: readonly string[]): DeclaredRule {
  const stray = Object.keys(item.object()).find((key) => !properties.includes(key));
  if (stray !== undefined) {
    const hint = /[\s()"']/.test(stray) ? 'In YAML, quote a rule that has "," or ": "' : suggest(stray, properties);
    throw item.get(stray).error("This kind of rule has no such property", hint);
  }
  const descriptor = item.get("rule");
  return {
    text: descriptor.string(),
    name: item.find("name")?.string() || undefined,
    isWarning: item.find("severity")?.choice("severity", ["error", "warning"]) === "warning",
    mostly: item.find("mostly")?.share(),
    descriptor,
  };
}

/** Runs `work`, and has a mistake in the rule say where the package states it. */
export async function located<Result>({ descriptor }: DeclaredRule, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw descriptor && error instanceof UsageError ? descriptor.locate(error) : error;
  }
}

/** A message, followed by the name of its rule. */
export function withName(message: string, name?: string): string {
  return name === undefined ? message : `${message} (${printable(name)})`;
}
