// No run destroys a file that it was not plainly told to replace.
import assert from "node:assert/strict";
import { IS_COMPILED } from "../support/executable.ts";
import { shellIn } from "../support/plugins.ts";

const ignore = Deno.build.os !== "linux";
const GOOD = "a,b\n1,2\n6,7\n", BAD = "a,b\n1,2\n3,4,5\n6,7\n";
const FILES = { "good.csv": GOOD, "bad.csv": BAD, "s.json": '{"fields":[{"name":"a"},{"name":"b"}]}' };

const REFUSED = {
  "tk cat bad.csv --rejects ./bad.csv": /--rejects would write over/,
  "ln bad.csv hard; tk cat bad.csv --rejects hard": /--rejects would write over/,
  "ln -s bad.csv soft; tk cat soft --rejects bad.csv": /--rejects would write over/,
  "tk cat --rejects bad.csv < bad.csv": /--rejects would write over/,
  "tk join good.csv bad.csv --on a --rejects good.csv": /--rejects would write over/,
  "tk check bad.csv --schema s.json --rejects s.json": /--rejects would write over/,
  "ln -s new.csv link; tk cat bad.csv -o new.csv --rejects link": /--rejects and -o are the same file/,
  "tk cat bad.csv --rejects good.csv >> good.csv": /standard output and --rejects are the same file/,
  "tk cat good.csv >> good.csv": /written while it is being read/,
  "tk cat < good.csv >> good.csv": /written while it is being read/,
  "tk cat bad.csv good.csv >> good.csv": /written while it is being read/,
  "tk cat good.csv -o /dev/fd/3 3>> good.csv": /written while it is being read/,
  "tk io-cat good.csv >> good.csv": /written while it is being read/,
  "tk io-publish ./good.csv < good.csv": /written while it is being read/,
  "tk cat good.csv --follow -o good.csv": /would lose what is added to it/,
  "tk check good.csv -o good.csv": /What check says of its input would replace/,
  "tk check good.csv --schema s.json --report json then cat -o s.json": /What check says of its input would replace/,
  "tk count good.csv -o ./good.csv": /What count says of its input would replace/,
  "tk sniff good.csv -o good.csv": /What sniff says of its input would replace/,
  "chmod a-w good.csv; tk head -n 1 bad.csv -o good.csv": /It is read-only/,
  "tk cat bad.csv -o bad.csv --rejects /dev/full": /No space left/,
  "exec 3> >(true); wait $!; tk cat bad.csv -o bad.csv --rejects /dev/fd/3": /Its reader has gone/,
  "cp good.csv new.csv; tk sort a new.csv > new.csv": /one of the input files, which is now empty/,
};

for (const [script, message] of Object.entries(REFUSED)) {
  Deno.test(`refused, with every file as it was: ${script}`, { ignore }, async () => {
    const { stdout, stderr } = await shellIn(FILES, `{ ${script}; } > /dev/null; echo $?; cat good.csv bad.csv s.json`);
    assert.match(stderr, message);
    assert.equal(stdout, `2\n${Object.values(FILES).join("")}`);
  });
}

const ALLOWED = {
  "tk cat bad.csv -o bad.csv --rejects r.csv 2> /dev/null; cat bad.csv; tk select row r.csv": `${GOOD}row\n"3,4,5"\n`,
  "tk group '' 'sum(a), sum(b)' good.csv --no-out-header >> good.csv; cat good.csv": `${GOOD}7,9\n`,
  "mkdir d; ln -s d/new.csv link; tk cat good.csv -o link; readlink link; cat d/new.csv": `d/new.csv\n${GOOD}`,
  "chmod 640 bad.csv; tk cat good.csv -o bad.csv; stat -c %a bad.csv": "640\n",
  "tk cat /dev/stdin -o /dev/stdout < good.csv > new.csv; cat new.csv": GOOD,
  "umask 027; tk cat good.csv -o new.csv; stat -c %a new.csv": "640\n",
  "(echo a; echo 1,2; seq 99999) | tk cat --rejects r.csv 2> /dev/null | head -n 1; tk count r.csv": "a\n1\n",
  // The second part fails, so the first must not yet have replaced the input.
  "mkdir d; cp bad.csv d/00001.csv; tk split --rows 1 d/00001.csv --out-dir d --force 2> /dev/null; cat d/00001.csv":
    BAD,
  "mkdir d; cp good.csv d/00001.csv; tk split --rows 1 d/00001.csv --out-dir d --force; tk cat d/*": GOOD,
  "tk split --rows 1 good.csv --out-dir d; tk split --rows 9 good.csv --out-dir d --force 2>&1":
    'tk: d: "00002.csv" is still here from before, and no part of this split\n',
};

for (const [script, expected] of Object.entries(ALLOWED)) {
  Deno.test(`nothing is lost: ${script}`, { ignore }, async () => {
    assert.deepEqual(await shellIn(FILES, script), { status: 0, stdout: expected, stderr: "" });
  });
}

Deno.test("-o keeps a file's owner, group and set-ID bits", { ignore: ignore || Deno.uid() !== 0 }, async () => {
  const script = "chown 1234:4321 bad.csv; chmod 6750 bad.csv; tk cat good.csv -o bad.csv; stat -c '%u %g %a' bad.csv";
  assert.equal((await shellIn(FILES, script)).stdout, "1234 4321 6750\n");
});

const STUCK = `(echo a; printf 'a%.0s' $(seq 50); echo '!') > in.csv`;
const FILTER = `filter 'matches(a, "^(a+)+$")' in.csv`;

for (const [signal, status] of [["INT", 130], ["TERM", 143]]) {
  Deno.test(`SIG${signal} ends a backtracking pattern under -o, and leaves no file`, { ignore }, async () => {
    const script = `${STUCK}; tk ${FILTER} -o out.csv &
      until ls -l /proc/$!/fd | grep -q "$PWD/#"; do sleep 0.05; done; sleep 0.2
      kill -${signal} $!; wait $!; echo $?; ls -A`;
    assert.equal((await shellIn({}, script)).stdout, `${status}\nin.csv\n`);
  });
}

// The runtime of the test binary lets no process signal itself without the right to start programs.
const cannotEndItself = IS_COMPILED && Deno.env.get("TK_RUNTIME") !== "official";

Deno.test("a signal ends a backtracking pattern over live input", { ignore: ignore || cannotEndItself }, async () => {
  const script = `${STUCK}; mkfifo out; tk ${FILTER} --follow > out & exec 3< out; read -r <&3; sleep 2
    kill $!; timeout 30 cat <&3; echo $?; kill -KILL $! 2> /dev/null`;
  assert.equal((await shellIn({}, script)).stdout, "0\n");
});

Deno.test("running out of memory is said plainly, and leaves no file", { ignore }, async () => {
  const { stdout, stderr } = await shellIn(
    {},
    `(ulimit -d 1000000; yes $(printf %01000d 7) | tk sort 1 --no-header --memory 2G --temp-dir . -o out.csv); echo $?; ls -A`,
  );
  assert.match(stderr, /^tk: Out of memory\nhint: /);
  assert.equal(stdout, "2\n");
});

const VERDICTS = {
  "tk check long.csv --rule 'b > 5' | head -n 1": 1,
  "tk check long.csv --rule 'a < 50000' then cat | head -n 1": 1,
  "tk check long.csv --rule 'a <= 50000' then cat | head -n 1": 0,
  "tk diff good.csv long.csv --on a | head -n 1": 1,
  "sed '$d' long.csv > short.csv; tk diff short.csv long.csv --on a | true": 1,
  "sed '$d' long.csv > short.csv; tk diff short.csv long.csv --on a then head -n 0 | cat": 1,
  "tk diff long.csv long.csv --on a | true": 0,
};

for (const [script, status] of Object.entries(VERDICTS)) {
  Deno.test(`the verdict outlasts its reader: ${script}`, { ignore }, async () => {
    const make = `seq 50000 | awk 'BEGIN { print "a,b" } { printf "%d,%0100d\\n", $1, 1 }' > long.csv`;
    const { stdout } = await shellIn(FILES, `${make}; { ${script}; echo \${PIPESTATUS[0]} >&3; } 3>&1 > /dev/null`);
    assert.equal(stdout, `${status}\n`);
  });
}
