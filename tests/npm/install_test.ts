// These install from the registry, so they run only when TK_TEST_INSTALL is set, as it is in CI.
import assert from "node:assert/strict";
import { withFiles } from "../support/tk.ts";

const ROOT = new URL("../../", import.meta.url).pathname;
const ignore = !Deno.env.has("TK_TEST_INSTALL");
const NPM_INSTALL = "npm install --silent --ignore-scripts --prefer-offline --no-audit --no-fund";
const MAIN_JOB = `printf 'k,x\\na,1\\na,3\\nb,-1\\n' | tk filter 'x > 0' then group k 'm = mean(x)'`;
const PLUGIN_JOB = "tk plugin new area > /dev/null; tk plugin test area.ts > /dev/null; echo $?";

const PROGRAM = `import { bytesSource, createMapper, parse, readCsv } from "tk";
  const [{ n }] = createMapper({ n: "integer" }).parse("n\\n41\\n");
  // @ts-expect-error Types that had fallen back to \`any\` would allow this.
  n.toUpperCase;
  for await (const row of (await readCsv(bytesSource("a;b\\n007;x\\n"))).rows()) {
    console.log(JSON.stringify([n + 1, parse('"a,b"'), row]));
  }`;
const PRINTED = '[42,[["a,b"]],{"a":"007","b":"x"}]\n';

/** Runs a script outside the checkout, with `prefix/bin` first on PATH, and gives all that it prints. */
async function bash(cwd, script) {
  const env = {
    PATH: `${cwd}/prefix/bin:${Deno.env.get("PATH")}`,
    TK_HOME: `${cwd}/home`,
    DENO: Deno.execPath(),
    ROOT,
  };
  const { stdout } = await new Deno.Command("bash", { args: ["-c", `exec 2>&1\n${script}`], cwd, env }).output();
  return new TextDecoder().decode(stdout);
}

/** Scripts that leave what npm is to install in $SOURCE. The repository is of the working tree, and not of HEAD. */
const SOURCES = {
  "a tarball": `SOURCE=./$(npm pack --silent --ignore-scripts "$ROOT")`,
  "a git URL": `git init -q repo && git -C repo --work-tree "$ROOT" add -A &&
    git -C repo -c user.name=tk -c user.email=tk@localhost commit -qm tree && SOURCE=git+file://$PWD/repo`,
};

for (const [source, make] of Object.entries(SOURCES)) {
  Deno.test(
    `npm installs from ${source}`,
    { ignore },
    (test) =>
      withFiles({ "app/package.json": "{}", "app/app.mjs": PROGRAM, "app/app.mts": PROGRAM }, async (cwd) => {
        const prints = (name, script, printed) =>
          test.step(name, async () => assert.equal(await bash(cwd, script), printed));
        await prints("installing", `${make} && ${NPM_INSTALL} -g --prefix prefix "$SOURCE"; echo $?`, "0\n");
        // With only Node on PATH, it can only be the packaged Deno that runs.
        await prints(
          "the main job",
          `mkdir only; ln -s "$(command -v node)" only; PATH=prefix/bin:only; ${MAIN_JOB}`,
          "k,m\na,2\n",
        );
        await prints(
          "the library, in Node and Deno, with types",
          `mkdir app/node_modules; cp -R prefix/lib/node_modules/tk app/node_modules; cd app
        echo '{ "dependencies": { "tk": "*" } }' > package.json
        node app.mjs; "$DENO" run --quiet --check app.mts
        "$DENO" run --quiet -A --config "$ROOT/deno.json" "npm:typescript@${typescriptVersion()}/tsc" \\
          --noEmit --strict --module nodenext --target es2022 app.mts`,
          PRINTED + PRINTED,
        );
        if (source === "a tarball") { for (const check of LAUNCHER_CHECKS) await prints(...check); }
      }),
  );
}

function typescriptVersion() {
  return JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`)).imports.typescript.split("@").pop();
}

const LAUNCHER_CHECKS = [
  ["exit statuses", `echo '"a' | tk cat 2> /dev/null; echo $?; tk cat none.csv 2> /dev/null; echo $?`, "1\n2\n"],
  ["a closed pipe", `yes a | tk cat | head -n 1; echo \${PIPESTATUS[1]}`, "a\n0\n"],
  ["descriptors", "seq 3 > n.csv; tk count --no-header <(seq 2) /dev/fd/3 3< n.csv", "5\n"],
  ["a plugin", PLUGIN_JOB, "0\n"],
  ["links", "tk links links > /dev/null; tk links links; seq 2 | links/csv-paste - line-number", "1,0\n2,1\n"],
  [
    "a signal, after which tk cleans up",
    `mkdir out; mkfifo live; echo old > out/a.csv; tk cat -o out/a.csv < live & exec 3> live; printf 'n\\n1\\n2\\n' >&3
    for _ in $(seq 600); do ls -l /proc/$(pgrep -P $!)/fd 2> /dev/null | grep -q "$PWD/out/" && break; sleep 0.1; done; sleep 0.1
    kill $!; wait $!; echo $?; ls -A out; cat out/a.csv`,
    "143\na.csv\nold\n",
  ],
  [
    "a signal that tk does not catch",
    `mkfifo in made; tk cat < in > made & exec 3> in 4< made; printf 'n\\n1\\n2\\n' >&3; read -r <&4
    { kill $!; wait $!; } 2> /dev/null; echo $?; timeout 20 cat <&4 > /dev/null; echo $?`,
    "143\n0\n",
  ],
];

Deno.test("deno installs from a checkout", { ignore }, () =>
  withFiles({}, async (cwd) => {
    const install =
      `(cd "$ROOT" && "$DENO" install -g -q -A --no-prompt --config deno.json --name tk --root "$OLDPWD/prefix" main.ts)`;
    const script = `PATH=$PATH:\${DENO%/*}; ${install} > log 2>&1 || cat log; ${MAIN_JOB}; ${PLUGIN_JOB}`;
    assert.equal(await bash(cwd, script), "k,m\na,2\n0\n");
  }));
