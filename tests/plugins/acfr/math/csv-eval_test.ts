import assert from "node:assert/strict";
import { tk } from "../../../support/tk.ts";
import { check, writtenBeforeEachRead } from "../support.ts";

const refused = (message, status = 2) => ({ status, message });
const TIME = "20200101T000000";

check([
  ["keeps the spelling of other columns", "csv-eval -f ,v v*=2;w=v+1", "007,1.50,x 1.0,2", "007,3,x,4 1.0,4,5"],
  ["reads an integer's column as any number", "csv-eval -f a b=a/2;c=a//2", "7 -2.5", "7,3.5,3 -2.5,-1.25,-2"],
  ["works on bits", "csv-eval -f a,b c=a&b;d=a<<2;e=~a", "6,3", "6,3,2,24,-7"],
  ["prints as %.12g", "csv-eval -f a b=a/3;c=a/0;d=a*1e-7;e=0/0;f=-a*0", "1", "1,0.333333333333,inf,1e-07,nan,-0"],
  ["takes a precision and a delimiter", "csv-eval -f a,b -d ; --precision 3 c=a/b", "2;3", "2;3;0.667"],
  ["copies by value", "csv-eval -f a c=a;a+=5", "1.0", "6,1"],
  ["rewrites a column in its own type", "csv-eval -f a --format i a=a/2;b=a", "-7", "-3,-3.5"],
  [
    "keeps 64-bit integers exact",
    "csv-eval -f a --output-format ul b=a+1",
    "18014398509481985",
    "18014398509481985,18014398509481986",
  ],
  ["types conditions as asked", "csv-eval -f a --output-format ub b=a>1;c=a>1", "2 0", "2,1,1 0,0,0"],
  ["takes an empty type as d", "csv-eval -f a --output-format ,i b=a;c=a", "1.5", "1.5,1.5,1"],
  ["guesses times", "csv-eval -f t t+=1500000", TIME, "20200101T000001.500000"],
  ["rewrites text", "csv-eval -f s n=char.count(s,'a');s=char.replace(s,'a','oo')", "banana", "boonoonoo,3"],
  ["appends text", "csv-eval -f a --output-format s[3] s=where(a>1,'big','low')", "2", "2,big"],
  ["lets a field hide a default", "csv-eval -f k --default-values k=1;m=k*2 y=k+m", "10", "10,12"],
  ["lets a field hide a numpy name", "csv-eval -f e,max y=e+max", "1,2", "1,2,3"],
  ["carries values over", "csv-eval -f v --init p=0;n=0 d=v-p;p=v;n+=1 -o d,n", "5 7 4", "5,5,1 7,2,2 4,-3,3"],
  ["may append nothing", "csv-eval -f v --output-fields= k=2;v*=k", "5", "10"],
  ["selects on text", "csv-eval -f s --if s=='b'", "a,1 b,2", "b,2"],
  ["stops before a match", "csv-eval -f a --exit-if a>2", "1 2 3 1 x", "1 2"],
  ["stops at once", "csv-eval -f a --until a>0", "1 0", ""],
  ["stops with an error", "csv-eval -f a --exit-if a>1 --with-error high", "1 2", "1", refused(/line 2: high/, 1)],
  ["takes empty input", "csv-eval -f a b=a", "", ""],
  ["locates a bad number", "csv-eval -f a b=a", "1 x", "1,1", refused(/line 2.*"x"/, 1)],
  ["locates a short line", "csv-eval -f a,b c=b", "1,2 3", "1,2,2", refused(/line 2.*fewer than 2/, 1)],
  [
    "refuses a result that does not fit",
    "csv-eval -f a --init s=0 --output-format ub s+=a",
    "100 100 100",
    "100,100 100,200",
    refused(/line 3.*uint8/, 1),
  ],
  ["refuses nan as an integer", "csv-eval -f a --output-format i b=a/a", "0", "", refused(/int32/, 1)],
  ["wants a time's type", "csv-eval -f t u=t+1", TIME, "", refused(/--output-format/)],
  ["refuses an unknown output", "csv-eval -f a -o c b=a", "1", "", refused(/"c"/)],
  ["refuses too many types", "csv-eval -f a --output-format 2d b=a", "1", "", refused(/2 types/)],
  ["refuses two fields of one name", "csv-eval -f a/x,b/x y=x", "1,2", "", refused(/--full-xpath/)],
  ["refuses statements with a condition", "csv-eval -f a --select a>1 b=a", "1", "", refused(/either/)],
  ["refuses --binary with --format", "csv-eval -f a -b d --format d b=a", "", "", refused(/together/)],
]);

Deno.test("csv-eval rewrites and appends binary fields, through a pipe or a chain", async () => {
  const input = `${TIME},ab,9,0.5\n`, format = "t,s[4],uw,f";
  const evaluate = [
    "csv-eval",
    "-b",
    format,
    "-f",
    "t,,n,x",
    "n /= 2\nu = t + 1; x *= 3; y = n",
    "--output-format",
    "t",
  ];
  const piped = await tk(evaluate, (await tk(["csv-to-bin", format], input)).bytes);
  assert.deepEqual((await tk(["csv-to-bin", format, "then", ...evaluate], input)).bytes, piped.bytes);
  const { stdout } = await tk(["csv-from-bin", `${format},t,d`], piped.bytes);
  assert.equal(stdout, `${TIME},ab,4,1.5,${TIME}.000001,4.5\n`);
});

Deno.test("csv-eval writes each record before it waits for more", async () => {
  assert.deepEqual(await writtenBeforeEachRead(["csv-eval", "-f", "a", "b=a"], ["1\n", "2\n"]), [
    "1,1\n",
    "1,1\n2,2\n",
  ]);
});
