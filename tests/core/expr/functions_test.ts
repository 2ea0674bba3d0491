import assert from "node:assert/strict";
import { FUNCTIONS } from "../../../core/expr/functions/call.ts";
import { assertResults, failure, results, table } from "./support.ts";

Deno.test("number functions agree with numpy", () => {
  assertResults({
    "around(x)": "-2|0|4",
    "round(x * 100 + 0.126, 2)": "-249.87|50.13|350.13",
    "round(x * 100, -2)": "-200|0|400",
    "clip(x, 0, 1)": "0|0.5|1",
    "where(x < 0, -1, x * 10)": "-1|5|35",
    "min((x, 1, 2), axis=0)": "-2.5|0.5|1",
    "maximum(x, nan)": "nan|nan|nan",
    "mean([x, 0.5], axis=0)": "-1|0.5|2",
    "floor(x) + ceil(x) + sign(x) + abs(x)": "-3.5|2.5|11.5",
    "int(x)": "-2|0|3",
    "x.astype(int).astype(bool)": "true|false|true",
    "logical_and(x > 0, logical_not(x > 1))": "false|true|false",
    "isnan(sqrt(x))": "true|false|false",
    "fixed(x, 2)": "-2.50|0.50|3.50",
  }, table({ x: ["-2.5", "0.5", "3.5"] }));
  assertResults({
    "degrees(arctan2(1, 1))": "45",
    "hypot(3, 4) + log(e) + log10(1000)": "9",
    "round(9007199254740995, -1)": "9007199254741000",
    "round(1e300, 10)": "1e+300",
    "float(9007199254740993)": "9007199254740992",
    "number('007')": "7",
  });
});

Deno.test("text functions count characters, not bytes or halves of pairs", () => {
  assertResults({
    "len(s)": "6|0",
    "upper(s)": "É😀 A-B|",
    "substr(s, 2, 3)": "😀 a|",
    "substr(s, -2)": "-b|",
    "concat(left(s, 2), right(s, 1), 1.5)": "é😀b1.5|1.5",
    "position(s, 'a')": "4|0",
    "split_part(s, '-', -1)": "b|",
    "lpad(s, 8, '0')": "00é😀 a-b|00000000",
    "rpad(s, 3, 'xy')": "é😀 a-b|xyx",
    "trim(s, 'bé')": "😀 a-|",
    "replace(s, '-', '$&')": "é😀 a$&b|",
    "char.count(char.replace(s, 'b', 'a'), 'a')": "2|0",
    "s.startswith('é') and endswith(s, '-b') and contains(s, '😀')": "true|false",
    "contains(s, '')": "true|true",
  }, table({ s: ["é😀 a-b", ""] }));
  assertResults({ "trim(' a\\t')": "a", "'\\u00e9\\x41\\d'": "éA\\d", "r'\\n'": "\\n" });
});

Deno.test("regular expressions match, extract and replace", () => {
  assertResults({
    "matches(s, '(?i)^AB\\-\\d+$')": "true|false",
    "regex_extract(s, '(?P<n>\\d+)') + 1": "13|",
    "regex_extract(s, '([a-z])(b)', 2)": "b|",
    "regex_replace(s, '(\\w+)-(\\w+)', '\\2:$1')": "12:ab|$&",
    "regex_replace('xx', 'x', s)": "ab-12ab-12|$&$&",
  }, table({ s: ["ab-12", "$&"] }));
});

Deno.test("times are read, taken apart, cut, moved and written", () => {
  assertResults({
    "time(t)": "2024-02-29T23:59:58.500000Z|",
    "concat(year(t), quarter(t), month(t), day(t), weekday(t), day_of_year(t))": "20241229460|",
    "hour(t) + minute(t) + second(t) + microsecond(t)": "500140|",
    "t + timedelta64(2, 's')": "2024-03-01T00:00:00.500000Z|",
    "time(t) + 500000": "2024-02-29T23:59:59Z|",
    "(t - time('2024-02-29')) // duration(1, 'hour')": "23|",
    "time_diff(t, '2024-03-01')": "-1.5|",
    "trunc_time(t, 'week')": "2024-02-26T00:00:00Z|",
    "trunc_time(t, 'quarter')": "2024-01-01T00:00:00Z|",
    "format_time(t, '%a %d %b %y, %I:%M %p')": "Thu 29 Feb 24, 11:59 PM|",
    "date(t)": "2024-02-29|",
    "from_epoch(epoch(t)) == t": "true|true",
    "t < '2024-03-01'": "true|false",
    "max(time(t), '2025-01-01')": "2025-01-01T00:00:00Z|",
    "t < now()": "true|false",
  }, table({ t: ["2024-03-01T00:59:58.5+01:00", ""] }));
  assertResults({
    "time('9999-12-31T23:59:59.999998') + 1": "9999-12-31T23:59:59.999999Z",
    "trunc_time('1969-12-31T12:00', 'day')": "1969-12-31T00:00:00Z",
  });
});

Deno.test("a time that does not fit its pattern, or 64 bits, is a located error", () => {
  const batch = table({ d: ["28/02/2023", "29/02/2023"] });
  const { message, details } = failure(() => results("time(d, '%d/%m/%Y')", batch));
  assert.equal(message, 'Expected a time like "%d/%m/%Y", found "29/02/2023"');
  assert.deepEqual(details.at, { line: 3, column: "d" });
  assert.match(failure(() => results("from_epoch(1e30)")).message, /out of range/);
});

Deno.test("the manual lists every function, with its help and other names", () => {
  const lines = Deno.readTextFileSync(new URL("../../../docs/expressions.md", import.meta.url)).split("\n");
  for (const [name, { usage, help, aliases = [] }] of Object.entries(FUNCTIONS)) {
    const line = lines.find((line) => line.startsWith(`| \`${name}(${usage})\``)) ?? "";
    for (const part of [help, ...aliases]) assert.ok(line.replaceAll("`", "").includes(part), `${name}: ${part}`);
  }
});
