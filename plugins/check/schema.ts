import { type Context, defineCommand } from "tk";
import { inferSchema } from "./infer.ts";
import { draftPackage } from "./package/draft.ts";
import { harmlessJson } from "./reports/json.ts";

export default defineCommand({
  summary: "Infer a Table Schema that the data passes, as a start for editing",
  description: "Reads every record. A code with a leading zero stays a string, as does a date whose day and month " +
    "cannot be told apart. A column with no empty cell is required. `tk check --schema` takes the result.",
  output: "text",
  describesInput: true,
  options: {
    yaml: { type: "flag", help: "Write YAML, as -o does for a .yaml or .yml file" },
    package: { type: "flag", help: "Draft a Data Package with a resource for each FILE, and suggest keys" },
  },
  examples: [{
    task: "Describe a table; the postcode keeps its zero",
    args: ["--yaml"],
    stdin: "postcode,opened,depth\n0800,2024-01-26,1.5\n2006,2023-11-02,NA\n",
    stdout: `$schema: https://datapackage.org/profiles/2.0/tableschema.json
fields:
  - name: postcode
    type: string
    constraints:
      required: true
  - name: opened
    type: date
    constraints:
      required: true
  - name: depth
    type: number
    missingValues:
      - ""
      - NA
`,
  }, {
    task: "Draft a Data Package; to have a suggested key checked, move it up beside fields",
    args: ["--package", "--yaml", "sites.csv"],
    files: { "sites.csv": "id\n1\n2\n" },
    stdout: `$schema: https://datapackage.org/profiles/2.0/datapackage.json
resources:
  - name: sites
    type: table
    path: sites.csv
    schema:
      fields:
        - name: id
          type: integer
          constraints:
            required: true
      tk:suggested:
        primaryKey:
          - id
`,
  }],
  async run(context) {
    const { input, options, reading, writing } = context;
    // A package reads each file by itself.
    if (options.package) await input.close();
    const schema = options.package
      ? await draftPackage(context as unknown as Context)
      : await inferSchema(input, reading);
    if (!options.yaml && !/\.ya?ml$/i.test(writing.output ?? "")) return harmlessJson(schema);
    return (await import("yaml")).stringify(schema, { compat: "yaml-1.1" });
  },
});
