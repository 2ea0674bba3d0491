import assert from "node:assert/strict";
import { output, tk } from "../../../support/tk.ts";
import { check, writtenBeforeEachRead } from "../support.ts";

const VOXELS = "points-to-voxels --resolution";

check([
  ["an index is rounded down", `${VOXELS} 1`, "-0.5,0,1 -1,0.5,1.5 2,-2,0", "-1,0,1,-0.75,0.25,1.25,2 2,-2,0,2,-2,0,1"],
  ["each axis has its own side and origin", `${VOXELS} 1,2,4 --origin 1,0,-4`, "3,3,3", "2,1,1,3,3,3,1"],
  ["a coordinate that is not named is 0", `${VOXELS} 1 --fields ,y -d ;`, "a;2.5;b", "0;2;0;0;2.5;0;1"],
  ["means have --precision digits", `${VOXELS} 9 --precision 3`, "0,0,0 0,0,0 1,0,0", "0,0,0,0.333,0,0,3"],
  [
    "a block that comes again is a new one",
    `${VOXELS} 9`,
    "1,1,1,5 3,3,3,5 1,1,1,6 4,4,4,5",
    "0,0,0,2,2,2,2,5 0,0,0,1,1,1,1,6 0,0,0,4,4,4,1,5",
  ],
  [
    "a neighbourhood counts each point of its block once",
    `${VOXELS} 1 -r 1`,
    "0,0,0,1 0,0,0,1 1.5,0,0,1 3,0,0,1 0,0,0,2",
    "0,0,0,0.5,0,0,3,1 1,0,0,0.5,0,0,3,1 3,0,0,3,0,0,1,1 0,0,0,0,0,0,1,2",
  ],
  ["no points, no voxels", `${VOXELS} 1`, "", ""],
  ["an index must fit", `${VOXELS} 1`, "0,0,0 0,1e10,0", "", { status: 1, message: /line 2.*y at 10000000000/ }],
  ["a point must be somewhere", `${VOXELS} 1`, "nan,0,0", "", { status: 1, message: /line 1.*x at NaN/ }],
  ["a side must be above 0", `${VOXELS} 1,0,1`, "", "", { status: 2, message: /above 0/ }],
]);

Deno.test("points-to-voxels writes 3i,3d,ui whatever the binary input", async () => {
  const { bytes: points } = await tk(["csv-to-bin", "f,w,d"], "-0.5,3,1\n-0.25,3,1.5\n");
  const { bytes } = await tk(["points-to-voxels", "--resolution", "1", "--binary", "f,w,d"], points);
  assert.equal(await output(["csv-from-bin", "3i,3d,ui"], bytes), "-1,3,1,-0.375,3,1.25,2\n");
});

Deno.test("points-to-voxels writes a block as soon as the next begins", async () => {
  const seen = await writtenBeforeEachRead(["points-to-voxels", "--resolution", "1"], ["0,0,0,1\n", "0,0,0,2\n"]);
  assert.deepEqual(seen, ["", "0,0,0,0,0,0,1,1\n"]);
});
