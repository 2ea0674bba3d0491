import assert from "node:assert/strict";
import { tk } from "../../../support/tk.ts";
import { inChunks, writtenBeforeEachRead } from "../support.ts";

const ofBytes = (operation, rest) => ["math-array", operation, "--type", "ub", ...rest.split(" ")];

for (
  const [operation, rest, input, expected] of [
    ["split", "--shape 2,2 --header 1 --footer 1", "<abcd>[efgh]", "<ab><cd>[ef][gh]"],
    ["split", "--shape 3 --header-size 1", "-abc", "-a-b-c"],
    ["transpose", "--shape 2,1,3 --to 2,0,1", "abcdefghijkl", "adbecfgjhkil"],
    [" np.flip ,axis = -1 , ", "--shape (2,3)", "abcdef", "cbafed"],
    ["np.min", "--shape 2,2 --footer-size 1", "dcab.zyxw.", "a.w."],
    ["np.roll, shift=1", "--shape 3,", "abc", "cab"],
    ["np.sort", "--shape 3", "", ""],
  ]
) {
  Deno.test(`math-array ${operation} ${rest}`, async () => {
    for (const stdin of [input, inChunks(input, 1)]) {
      const { stdout, status } = await tk(ofBytes(operation, rest), stdin);
      assert.deepEqual([stdout, status], [expected, 0]);
    }
  });
}

Deno.test("math-array takes records that are many to a read, or longer than one", async () => {
  for (const [length, count] of [[3, 200_000], [300_001, 3]]) {
    const input = new Uint8Array((length + 1) * count).map((_, at) => at % 251), expected = input.slice();
    for (let at = 0; at < input.length; at += length + 1) expected.subarray(at + 1, at + length + 1).reverse();
    assert.deepEqual((await tk(ofBytes("np.flip", `--shape ${length} --header 1`), input)).bytes, expected);
  }
});

Deno.test("math-array writes each result before it waits for more", async () => {
  assert.deepEqual(await writtenBeforeEachRead(ofBytes("np.flip", "--shape 2"), ["abc", "d"]), ["ba", "badc"]);
});

Deno.test("math-array writes the whole records before one that is cut short", async () => {
  const { stdout, stderr, status } = await tk(ofBytes("np.flip", "--shape 2"), "abc");
  assert.deepEqual([stdout, status], ["ba", 1]);
  assert.match(stderr, /record 2, byte 2: The input ends after 1 of this record's 2 bytes/);
});

Deno.test("math-array refuses a wrong call before it reads", async () => {
  for (
    const [operation, rest, message] of [
      ["np.nope", "--shape 2", /Unknown operation.*\n.*np\.sum.*np\.sqrt/s],
      ["np.constructor", "--shape 2", /Unknown operation/],
      ["np.sum, axis=len('a')", "--shape 2", /Expected a value/],
      ["np.sum, 0", "--shape 2", /Expected key=value/],
      ["np.sum, axes=0", "--shape 2", /takes no "axes"/],
      ["np.sum, axis=1", "--shape 2", /has no axis 1/],
      ["np.sum, axis=0.5", "--shape 2", /whole numbers/],
      ["np.swapaxes, axis1=0", "--shape 2,2", /needs axis2/],
      ["transpose", "--shape 2,2", /needs --to-axes/],
      ["transpose", "--shape 2,2 --to-axes 0,0", /twice/],
      ["transpose", "--shape 2,2 --to-axes 1", /each of the 2 axes/],
      ["split", "--shape 2*3", /Expected a value/],
      ["split", "--shape 2,0", /above 0/],
      ["np.flip", "--shape 100000,100000", /--max-record-bytes/],
    ]
  ) {
    const { status, stderr } = await tk(ofBytes(operation, rest), "abcd");
    assert.equal(status, 2, operation);
    assert.match(stderr, message);
  }
});
