import assert from "node:assert/strict";
import { shell } from "../support/executable.ts";
import { shellIn } from "../support/plugins.ts";

const ignore = Deno.build.os !== "linux";
/** A run that takes 1.5 GB or 30 s of CPU time is killed. `endless` repeats its argument. */
const CAPS = `ulimit -d 1500000 -t 30; endless() { yes "$1" | tr -d '\\n'; }`;
const DEEP = "The document nests deeper than 200";

const REFUSALS = {
  "a first line that never ends": ["endless a, | tk count", "line 1: This record is longer than 67108864 bytes"],
  "a quote that never closes": [`(echo a,b; printf '"'; yes) | tk cat`, "line 2: This record is longer than 67108864"],
  "a quote in the header that never closes": [`(printf '"'; yes abcdefgh) | tk cat`, "quote that is never closed"],
  "a row of endless cells": ["(echo a,b; endless 1,) | tk cat", "line 2: This row has more than 100000 columns"],
  "an RDB header of ten million names": [
    "endless $'a\\t' | head -c 20000000 | tk cat --from rdb",
    "line 1: This row has more than 100000 columns",
  ],
  "JSON that only opens": ["endless [ | tk cat --from json", "This record is nested more than 200 deep"],
  "YAML that only opens": ["endless [ | head -c 4000000 | tk name-value-convert --from yaml", DEEP],
  "TOML that only opens": ["(printf a=; endless [) | head -c 4000000 | tk name-value-convert --from toml", DEEP],
  "a TOML key of two million steps": ["endless a. | head -c 4000000 | tk name-value-convert --from toml", DEEP],
  "junk for merge that never ends": ["tk merge < /dev/zero", "line 1: This is not a whole partial result"],
  "a record one byte too long": [
    "(echo a; endless x | head -c 67108865; echo) | tk cat",
    "line 2: This record is longer",
  ],
  "a header one name too wide": ["seq -s , 100001 | tk cat", "line 1: This row has more than 100000 columns"],
  "an image of 65535 rows and columns": [
    "printf 'P6 65535 65535 255 ' | tk cv-cat --file -",
    "has more than 67108864 bytes",
  ],
};

for (const [name, [script, message]] of Object.entries(REFUSALS)) {
  Deno.test(`${name} is refused, under a cap on memory and time`, { ignore }, async () => {
    const { status, stderr } = await shell(`${CAPS}; ${script}`);
    assert.ok(stderr.includes(message), stderr);
    assert.equal(status, 1);
  });
}

const WIDEST = "for row in 1 2 3 4 5 6; do seq -s , $row $((row + 99999)); done > wide.csv";
const WITHIN_LIMITS = {
  "the longest record, as JSON": [
    "(echo a; endless x | head -c 67108864; echo) | tk cat --to jsonl | wc -c",
    `${67108864 + '{"a":""}\n'.length}\n`,
  ],
  "a cell of 24 million signs, as Markdown": [
    "(echo a; endless '*' | head -c 24000000; echo) | tk cat --to markdown | tail -n 1 | wc -c",
    `${2 * 24_000_000 + "|  |\n".length}\n`,
  ],
  "a cell of 24 million control characters, as a table": [
    "(echo a; endless $'x\\1' | head -c 48000000; echo) | tk cat --to table | tail -n 1 | cut -c -14",
    "x\\u0001x\\u0001\n",
  ],
  "the widest table, copied": [`${WIDEST}; tk cat wide.csv | cmp - wide.csv && echo same`, "same\n"],
  "the widest table's schema": [`${WIDEST}; tk schema wide.csv | grep -c '"integer"'`, "100000\n"],
  "the widest table's differences": [
    `${WIDEST}; sed '3s/,7,/,x,/' wide.csv | tk diff wide.csv --on 1 then select change,5,differs`,
    "change,5,differs\nold,7,5\nnew,x,5\n",
  ],
  "a sort of more than its first block of memory": ["seq 900000 | tk sort 1:desc then head -n 1", "1\n900000\n"],
};

for (const [name, [script, expected]] of Object.entries(WITHIN_LIMITS)) {
  Deno.test(`${name} fits under a cap on memory and time`, { ignore }, async () => {
    const { stdout, stderr } = await shellIn({}, `${CAPS}; ${script}`);
    assert.equal(stdout, expected, stderr);
  });
}
