import assert from "node:assert/strict";
import { Zone } from "../../../plugins/acfr/records/_zone.ts";
import { formatTime, parseTime } from "../../../plugins/acfr/conventions/time.ts";
import { shell } from "../../support/executable.ts";
import { tk, withFiles } from "../../support/tk.ts";
import { check, run, writtenBeforeEachRead } from "./support.ts";

const at = (...seconds) => seconds.map((second) => `20240312T0815${String(second).padStart(2, "0")}`).join(" ");
const usage = (message) => ({ status: 2, message });

check([
  ["lines of any width pass", "csv-paste - line-number", "a,b ,, c d,e,f", "a,b,0 ,,,1 c,2 d,e,f,3"],
  ["each - takes a line in turn", "csv-paste - value=x -", "1 2 3,4 5", "1,x,2 3,4,x,5"],
  ["options are defaults", "csv-paste line-number;index line-number - --size 2", "a b c", "0,0,a 1,0,b 0,1,c"],
  ["the shorter stream ends it", "csv-paste FILE -", "1 2 3", "a,1 b,2", { file: "a b" }],
  ["a missing file is an error", "csv-paste - FILE.none", "1", "", usage(/Cannot read/)],
  ["an unknown property is an error", "csv-paste line-number;sise=2", "", "", usage(/"size"/)],
  [
    "a binary counter may not wrap",
    "csv-paste line-number;begin=4294967296 -;size=2",
    "a",
    "",
    { status: 1, message: /fits uint32/ },
  ],
  ["the rest of each line is kept", "csv-shuffle -f a,b -o b,a,...", "1,2,3 4,5 6,7,8,9", "2,1,3 5,4 7,6,8,9"],
  ["no burst follows a gap", "csv-thin --period 2 --fields t", at(0, 1, 11, 11, 12, 13), at(1, 11, 13)],
  ["a long period does not overflow", "csv-thin --period 4295 --fields t", at(0, 1, 2), at(1)],
  [
    "other columns are untouched",
    "csv-time -f ,t --from us",
    "1.50,0 x,1,y",
    "1.50,19700101T000000 x,19700101T000000.000001,y",
  ],
  ["seconds are read exactly", "csv-time --from seconds --to us", "99999999999.0000016 -1e-6", "99999999999000002 -1"],
  ["any zone offset is read", "csv-time --from xsd", "2024-01-01T00:00:00+14:00", "20231231T100000"],
  ["special times keep their names", "csv-time --to seconds -e", ",a +infinity", "not-a-date-time,a +infinity"],
  ["a bad time is located", "csv-time --from us", "0 x", "19700101T000000", { status: 1, message: /line 2/ }],
  [
    "64-bit integers are exact",
    "csv-select -f x --equals 9007199254740993",
    "9007199254740992 9007199254740993",
    "9007199254740993",
  ],
  ["types are guessed by the delimiter", "csv-select -d ; -f ,x --less 10", "a;9 b;10", "a;9"],
  ["--all stops at the first match", "csv-select -f x --from 2 --all --first-matching", "1 2 3", "1,0 2,1"],
  ["nothing is read past a sorted bound", "csv-select -f x x;less=2;sorted", "1 2 oops", "1"],
  ["--or goes on while a test can pass", "csv-select -f x x;to=1;sorted x;equals=3;sorted --or", "1 2 3 4 1", "1 3"],
  ["a long line's key is one cell", "csv-select -f ,y --from 2", "0,1 0,2,x 0,1,3", "0,2,x"],
  ["POSIX classes are known", "csv-select -f s --regex [[:alpha:]]+", "ab a1", "ab"],
  ["an unknown column is ignored", "csv-select -f x y;from=2", "1", "1", { message: /ignored/ }],
  [
    "an integer may be followed by a fraction",
    "csv-sort -f x",
    "10 2.5 9007199254740993 9007199254740992",
    "2.5 10 9007199254740992 9007199254740993",
  ],
  ["empty text is least", "csv-sort -f s", 'b,1 ,2 "a",3,4', ',2 "a",3,4 b,1'],
  ["--string compares text", "csv-sort -f x --string", "9 10", "10 9"],
  ["a block's number may come again", "csv-sort -f block,x -u", "1,2 1,1 1,2 0,5 1,0", "1,1 1,2 0,5 1,0"],
  ["a window empties at each block", "csv-sort -f block,x --window 2 -r", "0,1 0,2 0,3 1,4", "0,2 0,3 0,1 1,4"],
  ["extremes come by id", "csv-sort -f id,x --min --max", "b,2 a,1 b,1 b,3 b,1,x", "b,1 b,1,x b,3 a,1"],
  ["modes exclude each other", "csv-sort --first --min", "", "", usage(/together/)],
  [
    "a missing block shifts nothing",
    "csv-join -f block,id FILE;fields=block,id",
    "0,1 1,1 3,1 4,1",
    "0,1,0,1 3,1,3,1",
    { file: "0,1 2,1 3,1" },
  ],
  [
    "blocks may come in any order",
    "csv-join -f block FILE;fields=block --swap",
    "5,a 3,b 5,c",
    "5,x,5,a 3,y,3,b 5,z,5,c",
    { file: "5,x 3,y 5,z" },
  ],
  ["nothing in range is no match", "csv-join -f x FILE;fields=x --radius 1 --nearest", "3 0 5.5", "0,1 5.5,5", {
    file: "6 1 5",
  }],
  ["a spec may say delimiter=;", "csv-join -f id FILE;delimiter=;;fields=id", "1", "1,1,a", { file: "1;a" }],
  ["--strict fails after the matches", "csv-join --strict -f id FILE;fields=id", "1 2 1", "1,1", {
    file: "1",
    status: 1,
    message: /line 2/,
  }],
  [
    "two transitions are an error",
    "csv-join -f e FILE;fields=e,state,next_state",
    "7 7",
    "7,7,0,1",
    { file: "7,0,1 7,1,0 7,1,2", status: 1, message: /more than one transition/ },
  ],
  [
    "the ends have one neighbour",
    "csv-time-join FILE --nearest --timestamp-only",
    at(0, 9),
    `${at(0)},${at(2)} ${at(9)},${at(4)}`,
    { file: at(2, 4) },
  ],
  ["a long bound does not overflow", "csv-time-join FILE --select --bound 4295", at(9), at(9), { file: at(0) }],
  ["a number may not go below 0", "csv-blocks increment --step -1", "1 0", "1,0", { status: 1, message: /line 2/ }],
  ["a cut-off block fails --strict", "csv-blocks head --strict", "2 1", "2 1", {
    status: 1,
    message: /inside a block/,
  }],
  [
    "every id is in every later block",
    "csv-blocks accumulate -f id,block",
    "a,0,x b,0 a,1,y,z",
    "a,0,x b,0 a,1,y,z b,1",
  ],
  [
    "64-bit integers are exact",
    "csv-calc sum,mean,mode,centre,percentile=0,percentile=0.4:interpolate --format l",
    "9007199254740993 9007199254740995 9007199254740995",
    "27021597764222983,9007199254740994,9007199254740995,9007199254740994,9007199254740993,9007199254740994",
  ],
  ["integers are cut towards zero", "csv-calc mean,radius --format i", "-1 -4", "-2,1"],
  ["a sum may not wrap", "csv-calc sum --format ub", "200 100", "", { status: 1, message: /300/ }],
  ["spreads of times are seconds", "csv-calc radius,var,mean", at(0, 4), `2,4,${at(2)}`],
  ["options may come first", "csv-calc --append max -f block,x", "1,1,a 1,2 0,3 1,4", "1,1,a,2 1,2,2 0,3,3 1,4,4"],
  ["a table's cells stay quoted", "cat then csv-sort -f x", 'x,n 2,"a,b" 1,c', '1,c 2,"a,b"'],
  [
    "a table can be packed",
    "cat then csv-to-bin d,ui then csv-from-bin d,ui then cat --to jsonl",
    "x,n 1.50,3",
    '{"x":1.5,"n":3}',
  ],
  ["its names reach a table verb", "csv-select -f x,n x;from=0 then filter n>3", "1.50,4 1,3", "1.50,4"],
  ["a computed column can be packed", "csv-to-bin d then map y=`1`*2 then csv-from-bin d,f", "1.5", "1.5,3"],
  ["a summary is not binary", "csv-to-bin d then frequency 1", "1.5 1.5", "1.5,2"],
  ["uneven lines chain as through a pipe", "csv-paste - value=z then csv-shuffle -f ,b -o b", "1,2 3 4,5,6", "2 z 5"],
]);

Deno.test("bytes that are not UTF-8, and every bit of a binary record, survive being held", async () => {
  assert.deepEqual([...(await run("csv-sort -f s", Uint8Array.of(255, 10, 254, 10))).bytes], [254, 10, 255, 10]);
  const record = (key) => [key, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 0, 0, 1, 0, 0x80, 0x7f];
  const { bytes } = await run("csv-sort -b ub,lt,f -f key", Uint8Array.from([...record(2), ...record(1)]));
  assert.deepEqual([...bytes], [...record(1), ...record(2)]);
});

Deno.test("held records are swept without mixing them up", async () => {
  const values = Array.from({ length: 3000 }, (_, row) => row + (row % 3) * 2), pieces = values.map((x) => `${x}\n`);
  const sorted = values.toSorted((a, b) => a - b).map((x) => `${x}\n`).join("");
  assert.equal((await run("csv-sort -f x --window 8", pieces)).stdout, sorted);
  assert.equal((await run("csv-sort -f x --min --max", pieces)).stdout, "0\n3003\n");
  const latest = await run("csv-blocks accumulate -f id", values.map((_, row) => `${row % 2},${row}\n`));
  assert.equal(latest.stdout, "0,2998\n1,2999\n");
});

Deno.test("each line is answered before the next is read", async () => {
  await withFiles({ machine: "5,0,1\n5,1,0\n" }, async (folder) => {
    const table = [
      [["csv-join", "-f", "e", `${folder}/machine;fields=e,state,next_state`], ["5,5,0,1\n", "5,5,1,0\n"]],
      [["csv-select", "-f", "x", "--from", "0"], ["5\n", "5\n"]],
      [["csv-paste", "-", "line-number"], ["5,0\n", "5,1\n"]],
      [["csv-blocks", "index"], ["5,0\n", "5,1\n"]],
      [["csv-sort", "-f", "x", "--first"], ["5\n", ""]],
      [["csv-to-bin", "c"], ["5", "5"]],
    ];
    for (const [args, [first, second]] of table) {
      assert.deepEqual(await writtenBeforeEachRead(args, ["5\n", "5\n"]), [first, first + second], args[0]);
    }
  });
});

Deno.test("a block is written as soon as the next one starts", async () => {
  const seen = await writtenBeforeEachRead(["csv-calc", "sum", "-f", "block,x"], ["0,1\n0,2\n", "1,5\n"]);
  assert.deepEqual(seen, ["", "3,0\n"]);
});

Deno.test("csv-blocks head leaves the rest of a pipe unread, in text and in binary", async () => {
  const { stdout } = await shell(`printf '1\\n0\\nrest\\n' | { tk csv-blocks head; echo -; cat; }
    printf '\\2a\\1b\\0crest' | { tk csv-blocks head -b ub,c | tr -dc a-z; echo -; cat; }`);
  assert.equal(stdout, "1\n0\n-\nrest\nabc-\nrest");
});

Deno.test("a POSIX rule in TZ gives the offsets on both sides of each change", () => {
  const zone = new Zone("ACST-9:30ACDT,M10.1.0,M4.1.0/3");
  const table = [
    ["20240406T162959", "20240407T025959"],
    ["20240406T173000", "20240407T030000"],
    ["20241005T162959", "20241006T015959"],
    ["20241005T163000", "20241006T030000"],
  ];
  for (const [utc, local] of table) {
    assert.equal(formatTime(zone.toLocal(parseTime(utc))), local);
    assert.equal(formatTime(zone.toUtc(parseTime(local))), utc);
  }
});

Deno.test("a header that would make numbers compare as text comes with a warning", async () => {
  const select = (data) => tk(["csv-select", "--fields", "id,x", "x;less=20"], data);
  assert.match((await select("id,x\n1,10\n2,9\n")).stderr, /^tk: stdin, line 1: This looks like a header[^\n]*\n$/);
  assert.equal((await select("1,x\n2,y\n")).stderr, "");
});
