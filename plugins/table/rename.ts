import { defineCommand, normalizedNames, quoted, type Schema, splitList, UsageError } from "tk";
import { applyStep } from "tk/internal";
import { oneColumn, splitPair } from "./_lists.ts";

export default defineCommand({
  summary: "Give columns other names",
  description:
    "All the changes happen at once, so two columns can swap names. Put a name with `,` or `=` in backticks.",
  operands: {
    pairs: {
      type: "string",
      optional: true,
      pattern: /=|^$/,
      placeholder: "OLD=NEW,...",
      help: "OLD is a name or a position",
    },
  },
  options: {
    normalize: { type: "flag", help: "Make the other names lower case, with one _ for each run of spaces and signs" },
  },
  parallel: true,
  examples: [{
    task: "Rename two columns, one of them by position",
    args: ["name=who,1=key"],
    stdin: "id,name\n1,Ana\n",
    stdout: "key,who\n1,Ana\n",
  }, {
    task: "Make a spreadsheet's headings easy to type",
    args: ["--normalize"],
    stdin: "First Name,Weight (kg)\nAna,61\n",
    stdout: "first_name,weight_kg\nAna,61\n",
  }],
  plan: ({ operands }) => ({ kind: "project", text: `renaming ${operands.pairs ?? "all"}` }),
  run({ input, operands: { pairs }, options: { normalize } }) {
    if (pairs === undefined && !normalize) {
      throw new UsageError("Nothing to rename", { hint: "Give OLD=NEW or --normalize" });
    }
    const given = readPairs(input.schema, pairs ?? "");
    const names = input.schema.map(({ name }) => name);
    const others = normalize ? normalizedNames(names) : names;
    const schema = input.schema.map((field, column) => ({ ...field, name: given.get(column) ?? others[column] }));
    const uses = Map.groupBy(schema, ({ name }) => name);
    const clash = [...given.values()].find((name) => uses.get(name)!.length > 1);
    if (clash !== undefined) throw new UsageError(`Two columns would be named ${quoted(clash)}`);
    return applyStep(input, { kind: "project", schema, columns: [...schema.keys()] });
  },
});

/** The new name of each column that is given one. */
function readPairs(schema: Schema, list: string): Map<number, string> {
  const given = new Map<number, string>();
  for (const item of splitList(list)) {
    const [old, name] = splitPair(item);
    if (!name) throw new UsageError(`Expected OLD=NEW, found ${quoted(item)}`);
    const column = oneColumn(schema, old || "``");
    if (given.has(column)) throw new UsageError(`${quoted(old)} is renamed twice`);
    given.set(column, /^`.*`$/s.test(name) ? name.slice(1, -1).replaceAll("``", "`") : name);
  }
  return given;
}
