import { defineCommand } from "tk";
import { answerDocuments } from "./documents.ts";
import { loadWriter } from "./formats/mod.ts";
import { settingsOf, STREAM_OPTIONS } from "./options.ts";

export default defineCommand({
  summary: "Convert between JSON, XML, YAML, TOML, INI, INFO and path-value",
  description: "Reads standard input. Values keep their spelling, and their order in every format but XML.",
  input: "none",
  output: "none",
  options: STREAM_OPTIONS,
  examples: [{
    task: "Flatten JSON into lines that grep can search",
    args: [],
    stdin: '{"pump": {"flow": 1.50, "pins": [4, 17]}}\n',
    stdout: 'pump/flow="1.50"\npump/pins[0]="4"\npump/pins[1]="17"\n',
  }, {
    task: "Turn YAML into TOML",
    args: ["--from", "yaml", "--to", "toml"],
    stdin: "site: weir\npump:\n  flow: 1.50\n  pins: [4, 17]\n",
    stdout: 'site = "weir"\n\n[pump]\nflow = 1.50\npins = [4, 17]\n',
  }, {
    task: "Turn each line of a log into JSON as it arrives",
    args: ["--linewise", "--from", "path-value", "--to", "json"],
    stdin: "id=1,pump/on=true\nid=2,pump/on=false\n",
    stdout: '{"id":1,"pump":{"on":true}}\n{"id":2,"pump":{"on":false}}\n',
  }],
  async run(context) {
    const settings = settingsOf(context), write = await loadWriter(context.options.to);
    return answerDocuments(context, settings, (tree) => write(tree, settings));
  },
});
