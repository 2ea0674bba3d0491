import { defineCommand, RecordStream } from "tk";

export default defineCommand({
  summary: "Combine what group, stats or frequency wrote with --partial",
  description:
    "The result is what one run over all the input gives. Shards may come in any order, but each must come " +
    "exactly once. Partial results of whole files are combined in the order given.",
  input: "none",
  operands: {
    partials: { type: "string", placeholder: "FILE", many: true, optional: true, help: "By default, standard input" },
  },
  needs: ({ operands }) => ({ read: operands.partials }),
  examples: [{ task: "Combine the parts that other runs wrote", args: ["part-1.json", "part-2.json"] }],
  run({ operands: { partials }, open }) {
    async function* sources() {
      for (const address of partials.length > 0 ? partials : ["-"]) yield await open(address);
    }
    return RecordStream.fromPartials(sources());
  },
});
