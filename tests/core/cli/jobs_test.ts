import assert from "node:assert/strict";
import { splitWords } from "../../../core/cli/jobs/words.ts";
import { constantsOf } from "../../../core/cli/constants.ts";
import { tk, withFiles } from "../../support/tk.ts";

const TABLE = "k,v\na,5\nb,2\na,8\n";

function run(job, args = []) {
  return withFiles({ "job.tk": job, "a.csv": TABLE }, async (folder) => {
    const words = (args.includes("job.tk") ? args : ["run", "job.tk", ...args])
      .map((word) => /\.(tk|csv)$/.test(word) ? `${folder}/${word}` : word);
    const result = await tk(words, args.includes("a.csv") ? "" : TABLE);
    return { ...result, stderr: result.stderr.replaceAll(`${folder}/`, "") };
  });
}

Deno.test("a job's words are a shell's, with nothing expanded", () => {
  const job = `#!/usr/bin/env tk\r\na#b 'x # \\y' "\\"$HOME\\\\ \\d" \\\n  c\\ d''"e" '' # it's\n~ *`;
  assert.deepEqual(splitWords(job, "j").map(({ text, at }) => [text, at.line]), [
    ["a#b", 2],
    ["x # \\y", 2],
    ['"$HOME\\ \\d', 2],
    ["c de", 3],
    ["", 3],
    ["~", 4],
    ["*", 4],
  ]);
});

Deno.test("files and options go to a job's first command, wherever they stand", async () => {
  const job = "\ufeff# The first ones\ntk head\nthen select v\n";
  for (const args of [["a.csv", "-n", "1"], ["run", "--threads", "1", "job.tk", "-n1"], ["then", "head", "-n", "1"]]) {
    assert.deepEqual(await run(job, args).then(({ stdout, stderr }) => [stdout, stderr]), ["v\n5\n", ""]);
  }
  assert.equal((await run("filter -- -v<-5", ["a.csv", "--to", "tsv"])).stdout, "k\tv\na\t8\n");
  assert.equal((await run("select v", ["tail", "-n", "1", "then", "run", "job.tk"])).stdout, "v\n8\n");
});

Deno.test("a mistake in a job names its line", async () => {
  const cases = {
    "cat\nthen\n  selct v": /^tk: job.tk, line 3: Unknown command/,
    "head\n  -n 1\n  --nope": /^tk: job.tk, line 3: Unknown option/,
    "head\n\n  -n x": /^tk: job.tk, line 3: -n takes a whole number/,
    "cat\nthen map '\n  a = v;\n  b = nope\n'": /^tk: job.tk, line 4: No column is named "nope"/,
    "cat\nthen select\n  nope": /^tk: job.tk, line 3: No column/,
    "cat\nthen filter 'v > 1": /^tk: job.tk, line 2: This ' is never closed/,
    "cat\nthen": /^tk: job.tk, line 2: `then` needs a command/,
    "filter 'v > 1'\nselect k": /^tk: job.tk, line 2: .*\nhint: Put `then`/,
    "cat\n| tk head": /^tk: job.tk, line 2: A job is no shell script/,
    "cat\n--plugin p.ts": /^tk: job.tk, line 2: A job cannot give "--plugin"/,
    "run job.tk": /^tk: job.tk, line 1: A job cannot run another/,
    "# nothing\n": /^tk: job.tk: This job has no command/,
  };
  for (const [job, message] of Object.entries(cases)) {
    const { status, stderr } = await run(job);
    assert.match(stderr, message);
    assert.equal(status, 2);
  }
  assert.match((await run("cat", ["--nope"])).stderr, /^tk: Unknown option/);
});

Deno.test("a constant is a number only if it is plainly one", () => {
  const texts = ["4", "-1.50", "1e3", "9007199254740993", "007", "1,5", "", "a=b", "0.12345678901234567891", "1e999"];
  const constants = constantsOf(texts.map((text, index) => `c${index}=${text}`), [], assert.fail);
  assert.deepEqual(Object.values(constants), [4, -1.5, 1000, 9007199254740993n, ...texts.slice(4)]);
});

Deno.test("--set on the command line replaces a job's own", async () => {
  const job = "check --rule 'v < limit' --set limit=9";
  assert.deepEqual(await run(job).then(({ status }) => status), 0);
  assert.deepEqual(await run(job, ["--set", "limit=6"]).then(({ status, stderr }) => [status, stderr]), [1, ""]);
  assert.match((await run(job, ["--set", "limit"])).stderr, /--set takes NAME=VALUE/);
});
