import { defineCommand } from "tk";
import { inChunks, readDocument } from "./documents.ts";
import { loadWriter } from "./formats/mod.ts";
import { DOCUMENT_OPTIONS, settingsOf } from "./options.ts";
import { overlay, type Scalar, Tree, withRepeatsGathered } from "./tree.ts";

const files = { "default.json": '{"flow": 1.50, "pins": [4, 17]}\n', "site.cfg": "flow=2.25\nsite=weir\n" };

export default defineCommand({
  summary: "Merge configuration files leaf by leaf; later files win",
  description: "A file named .yaml, .yml, .toml, .ini or .info is read as that. Others are JSON, XML or path-value.",
  input: "none",
  output: "none",
  options: {
    source: { type: "flag", help: "Write the winning file's name in place of each value" },
    ...DOCUMENT_OPTIONS,
  },
  operands: { files: { type: "string", many: true, placeholder: "FILE", help: "The files, weakest first" } },
  needs: ({ operands }) => ({ read: operands.files }),
  examples: [{
    task: "Lay a site's settings over the defaults",
    args: ["default.json", "site.cfg"],
    files,
    stdout: 'flow="2.25"\npins[0]="4"\npins[1]="17"\nsite="weir"\n',
  }, {
    task: "See where each value comes from",
    args: ["--source", "default.json", "site.cfg"],
    files,
    stdout: 'flow="site.cfg"\npins[0]="default.json"\npins[1]="default.json"\nsite="site.cfg"\n',
  }],
  async run(context) {
    const { options, operands } = context, settings = settingsOf(context), merged = Tree.map();
    for (const file of operands.files) {
      const tree = withRepeatsGathered(await readDocument(context, settings, file));
      if (options.source) replaceValues(tree, { text: file, isString: true });
      overlay(merged, tree);
    }
    return inChunks((await loadWriter(options.to))(merged, settings));
  },
});

function replaceValues(tree: Tree, scalar: Scalar): void {
  tree.forEachChild((child) => {
    if (child.text !== "" || !child.hasChildren) child.scalar = scalar;
    replaceValues(child, scalar);
  });
}
