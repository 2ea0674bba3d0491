import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { parse, stringify } from "yaml";
import { shell } from "../../support/executable.ts";
import { peer } from "../../support/peers.ts";
import { withFiles } from "../../support/tk.ts";

const ROOT = new URL("../../../", import.meta.url).pathname;
const textOf = (path) => Deno.readTextFileSync(ROOT + path);
const action = parse(textOf("action.yml")), [install, check] = action.runs.steps;
const actionlint = peer("actionlint"), shellcheck = peer("shellcheck"), preCommit = peer("pre-commit");

/** Runs a step as a runner does. */
function runStep({ run, env }, inputs, cwd) {
  const given = Object.entries(env).map(([variable, value]) => {
    const name = /inputs\.(\w+)/.exec(value)[1];
    return [variable, inputs[name] ?? action.inputs[name].default];
  });
  const runner = { RUNNER_OS: "Linux", RUNNER_TEMP: cwd, GITHUB_PATH: "path", GITHUB_STEP_SUMMARY: "summary" };
  return shell(`set -eo pipefail\n${run}`, { cwd, env: { ...runner, ...Object.fromEntries(given) } });
}

Deno.test(
  "actionlint passes the action and the example's workflow",
  { ignore: actionlint.ignore || shellcheck.ignore },
  () => {
    // It reads the scripts of a workflow only, so the action's steps are put in one.
    const inputs = Object.fromEntries(Object.keys(action.inputs).map((name) => [name, { type: "string" }]));
    const steps = [{ uses: "./", with: { files: "a.csv" } }, ...action.runs.steps];
    const files = {
      ".git/HEAD": "",
      "action.yml": textOf("action.yml"),
      ".github/workflows/a.yml": stringify({
        on: { workflow_call: { inputs } },
        jobs: { a: { "runs-on": "ubuntu-latest", steps } },
      }),
      ".github/workflows/b.yml": textOf("examples/repository/.github/workflows/data.yml"),
    };
    return withFiles(files, async (cwd) => {
      const { status, stdout } = await shell(`'${actionlint.program}' -shellcheck '${shellcheck.program}' 2>&1`, {
        cwd,
      });
      assert.deepEqual({ status, stdout }, { status: 0, stdout: "" });
    });
  },
);

Deno.test("the action annotates, writes a summary and fails, and takes its inputs as text", () =>
  withFiles({ "a $(b).csv": "q\n-1\n" }, async (cwd) => {
    for (const { run } of action.runs.steps) assert.ok(!run.includes("${{"));
    const { status, stdout } = await runStep(check, { files: "a $(b).csv\n", options: "--rule\nq > 0\n" }, cwd);
    assert.equal(status, 1);
    assert.match(stdout, /^::error file=a \$\(b\).csv,line=2/);
    assert.match(Deno.readTextFileSync(`${cwd}/summary`), /^### Invalid: 1 error/);
    assert.equal((await runStep(check, { files: "*.csv" }, cwd)).status, 0);
  }));

Deno.test("the action installs a download only if it has the hash given", () =>
  withFiles({ binary: "tk" }, async (cwd) => {
    const url = `file://${cwd}/binary`;
    assert.equal((await runStep(install, { url, sha256: "00" }, cwd)).status, 2);
    assert.throws(() => Deno.statSync(`${cwd}/path`));
    assert.equal(
      (await runStep(install, { url, sha256: createHash("sha256").update("tk").digest("hex") }, cwd)).status,
      0,
    );
    assert.equal(Deno.readTextFileSync(`${Deno.readTextFileSync(`${cwd}/path`).trim()}/tk`), "tk");
  }));

Deno.test("pre-commit runs both hooks", { ignore: preCommit.ignore }, () => {
  const files = {
    "hooks/.pre-commit-hooks.yaml": textOf(".pre-commit-hooks.yaml"),
    "data/a.csv": "q\n-1\n",
    "data/datapackage.yaml": "resources: [{ name: a, path: a.csv, tk:rules: [q > 0] }]",
  };
  return withFiles(files, async (cwd) => {
    const { status, stdout, stderr } = await shell(
      `for folder in hooks data; do
        git init -q $folder && git -C $folder add . && git -C $folder -c user.name=a -c user.email=a@example.org commit -qm a
      done
      cd data && '${preCommit.program}' try-repo ../hooks --all-files --color never`,
      { cwd, env: { PRE_COMMIT_HOME: `${cwd}/home` } },
    );
    assert.equal(status, 1, stderr);
    assert.match(stdout, /^tk check\.+Passed\ntk check \(Data Package\)\.+Failed\n[^]*a.csv:2: row-constraint/m);
  });
});

Deno.test("the example repository is valid, until a digit is mistyped", () =>
  withFiles({}, async (cwd) => {
    const [, commands] = textOf("examples/repository/README.md").match(/```sh\n([^`]*)\n```/);
    const call = commands.split("\n").at(-1);
    const { stdout } = await shell(
      `cp -R '${ROOT}examples/repository/.' .\n${commands}\necho 9780000000041,Typo,1 >> data/books.csv\n${call}`,
      { cwd, env: { TK_HOME: `${cwd}/home` } },
    );
    assert.match(stdout, /^Valid: 8 records of 3 files\ndata\/books.csv:5: row-constraint: isbn: This is no ISBN-13/m);
  }));
