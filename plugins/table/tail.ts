import { defineCommand } from "tk";

export default defineCommand({
  summary: "Keep the last records",
  options: { count: { type: "integer", short: "n", min: 0, default: 10, help: "Records to keep" } },
  examples: [{
    task: "Look at the end of a log",
    args: ["-n", "2"],
    stdin: "second,depth\n0,1.5\n1,1.7\n2,2.4\n",
    stdout: "second,depth\n1,1.7\n2,2.4\n",
  }],
  run({ input, options: { count } }) {
    let seen = 0;
    return input.latestBySlot(({ length }) => {
      const slots = new Int32Array(length).fill(-1);
      for (let row = Math.max(0, length - count); row < length; row++) slots[row] = (seen + row) % count;
      seen += length;
      return slots;
    });
  },
});
