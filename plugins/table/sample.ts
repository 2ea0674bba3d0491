import { defineCommand } from "tk";

export default defineCommand({
  summary: "Keep records picked at random",
  description:
    "Every record has the same chance, and those picked stay in the input's order. Only they are held in memory.",
  options: {
    count: { type: "integer", short: "n", min: 0, default: 10, help: "Records to keep" },
    seed: { type: "integer", help: "Pick the same records on every run" },
  },
  wholeInput: () => "picks",
  examples: [{
    task: "Take a sample that can be taken again",
    args: ["-n", "2", "--seed", "1"],
    stdin: "id\n1\n2\n3\n4\n5\n",
    stdout: "id\n4\n5\n",
  }],
  run({ input, options: { count, seed } }) {
    const seedWords = wordsOf(seed ?? Math.floor(Math.random() * 2 ** 53));
    let seen = 0;
    // Reservoir sampling: the nth record takes one of n places at random, of which only the first `count` are kept.
    return input.latestBySlot(({ length }) => {
      const slots = new Int32Array(length), first = seen;
      for (let row = 0; row < length; row++) {
        const position = first + row;
        const place = position < count ? position : Math.floor(randomFor(position, seedWords) * (position + 1));
        slots[row] = place < count ? place : -1;
      }
      seen += length;
      return slots;
    });
  },
});

function wordsOf(seed: number): Int32Array {
  const first = scramble(scramble(seed | 0) + Math.floor(seed / 2 ** 32) + 1 | 0);
  return Int32Array.of(first, scramble(first + 1 | 0));
}

/** A number from 0 up to 1 that depends only on the seed and the record's position. */
function randomFor(position: number, seed: Int32Array): number {
  const high = scramble(scramble(position ^ seed[0]) + (position / 2 ** 32 | 0) + seed[1] | 0);
  return ((high >>> 0) + (scramble(high ^ position) >>> 11) / 2 ** 21) / 2 ** 32;
}

/** Every bit of the result depends on every bit of `word`. The constants are MurmurHash3's. */
function scramble(word: number): number {
  word = Math.imul(word ^ word >>> 16, 0x85ebca6b);
  word = Math.imul(word ^ word >>> 13, 0xc2b2ae35);
  return word ^ word >>> 16;
}
