import assert from "node:assert/strict";
import fc from "fast-check";
import { compileText } from "../../../core/expr/compile.ts";
import { parseStatements } from "../../../core/expr/parse.ts";
import { spanText } from "../../../core/expr/span.ts";
import { failure, results, table } from "./support.ts";

const batch = table({ temp: ["1"], city: ["Oslo"], "unit price": ["2"] });

Deno.test("a mistake is shown with carets, and with what to try", () => {
  const cases: [string, string, RegExp][] = [
    ["1 + tmep", "    ^^^^", /Did you mean "temp"/],
    ["uper(city)", "^^^^", /Did you mean "upper"/],
    ["city == Oslo", "        ^^^^", /text in quotes/],
    ["temp = 1", "     ^", /Compare with ==/],
    ["unit price > 1", "     ^^^^^", /backticks/],
    ["temp > 1 AND 1", "         ^^^", /lower case/],
    ["temp >", "      ^", /the end of the expression/],
    ["(temp", "     ^", /Expected "\)"/],
    ["city == 'Oslo", "        ^", /never closed/],
    ["city + ' x'", "       ^^^^", /concat/],
    ["clip(temp)", "^^^^^^^^^^", /clip\(x, low, high\)/],
    ["mean(temp)", "^^^^^^^^^^", /group/],
    ["matches(city, '(')", "              ^^^", /Bad pattern/],
    ["matches(city, city)", "              ^^^^", /pattern in quotes/],
    ["duration(1, 'dya')", "            ^^^^^", /Did you mean "day"/],
    ["time(city, '%Q')", "           ^^^^", /%Y/],
    ["now() > 5", "        ^", /Expected a time/],
    ["Deno.exit(0)", "     ^^^^", /No function/],
    ["constructor(1)", "^^^^^^^^^^^", /No function/],
    ["toString", "^^^^^^^^", /No column/],
  ];
  for (const [text, carets, words] of cases) {
    const { status, message, details } = failure(() => results(text, batch));
    assert.deepEqual([status, details.excerpt], [2, `${text}\n${carets}`]);
    assert.match(`${message} ${details.hint}`, words);
  }
});

Deno.test("the excerpt is one short line, with control characters spelled out", () => {
  const { excerpt } = failure(() => results(`1 +\n${"1 + ".repeat(99)}len('\x1b') + oops + 1\n+ 2`)).details;
  const [line, carets] = excerpt!.split("\n");
  assert.match(line, /^\.\.\..{20,60} \+ oops \+ 1$/);
  assert.ok(line.includes("\\u001b"));
  assert.equal(carets.indexOf("^"), line.indexOf("oops"));
});

Deno.test("nesting is limited, and the limit can be raised", () => {
  const shapes = [
    (n: number) => "(".repeat(n) + "temp" + ")".repeat(n),
    (n: number) => "-".repeat(n) + "temp",
    (n: number) => "temp" + " ** 1".repeat(n),
    (n: number) => "temp" + ".abs()".repeat(n),
    (n: number) => "0 < abs(".repeat(n) + "temp" + ") < 2".repeat(n),
    (n: number) => "nullif(".repeat(n) + "temp" + ", 5)".repeat(n),
  ];
  for (const shape of shapes) {
    assert.match(results(shape(200), batch)[0], /^(1|true)$/);
    assert.match(failure(() => results(shape(201), batch)).message, /nested more than 200/);
    assert.ok(compileText(shape(201), batch.schema, { maxNesting: 300 }));
  }
  assert.match(failure(() => compileText(shapes[0](30_000), [], { maxNesting: 1e6 })).message, /nested too deeply/);
});

Deno.test("long flat expressions are not nesting", () => {
  const many = (part: string, joint: string) => new Array(10_000).fill(part).join(joint);
  assert.deepEqual(results(many("temp", " + "), batch), ["10000"]);
  assert.deepEqual(results(`sum(${many("temp", ",")})`, batch), ["10000"]);
  assert.deepEqual(results(many("temp > 1", " or "), batch), ["false"]);
  assert.deepEqual(results(many("1", " <= "), batch), ["true"]);
  assert.deepEqual(results(`${many("0 if temp > 1", " else ")} else 7`, batch), ["7"]);
});

Deno.test("text too long to hold is refused", () => {
  assert.match(failure(() => results("lpad(city, 1e12)", batch)).message, /more than 256 MiB/);
});

Deno.test("statements are split at commas, semicolons and line ends, and keep their spans", () => {
  const statements = parseStatements("n = count(), mean(x,\n 2);\n\n`a b` += 1\n");
  assert.deepEqual(statements.map(({ target, value }) => [target?.name, spanText(value)]), [
    ["n", "count()"],
    [undefined, "mean(x,\n 2)"],
    ["a b", "`a b` += 1"],
  ]);
});

Deno.test("any jumble of tokens gives a result or one of tk's own errors", () => {
  const tokens =
    "temp city 1 0 1e308 9007199254740993 'a' '' null true ( ) ( ) [ ] , + - * // % ** << ~ & < == in is " +
    "not and if else . now() where( round( year( len( min( substr( duration( nullif( coalesce( int( time(";
  const jumble = fc.array(fc.constantFrom(...tokens.split(" ")), { maxLength: 7 });
  fc.assert(
    fc.property(jumble, (parts) => {
      const text = parts.join(" ");
      try {
        results(text + ")".repeat(Math.max(0, text.split("(").length - text.split(")").length)), batch);
      } catch (error) {
        assert.match((error as Error).name, /^(Input|Usage)Error$/, (error as Error).stack);
      }
    }),
    { seed: 1, numRuns: 5000 },
  );
});
