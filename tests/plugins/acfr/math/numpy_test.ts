import assert from "node:assert/strict";
import { FUNCTION_NAMES } from "../../../../plugins/acfr/math/_numpy.ts";
import { fromHex, pythonWith } from "../../../support/peers.ts";
import { tk } from "../../../support/tk.ts";

const { ignore, json: python } = pythonWith("import numpy; assert numpy.__version__.startswith('1.')");
const REDUCTIONS = ["sum", "prod", "mean", "median", "std", "var", "min", "max", "amin", "amax"];
const CALLS = [
  ...REDUCTIONS.flatMap((name) => ["", ", axis=-1", ", axis=1", ", axis=(0, 2), keepdims=True"].map((to) => name + to)),
  ...["argmin", "argmax", "cumsum", "cumprod", "sort", "flip"].flatMap((name) =>
    ["", ", axis=0", ", axis=-2", ", axis=None"].map((rest) => name + rest)
  ),
  ...["abs", "absolute", "negative", "square", "sqrt", "floor", "ceil", "flipud", "fliplr", "transpose"],
  "std, axis=2, ddof=1",
  "transpose, axes=[2, 0, -2]",
  "swapaxes, axis1 = 0, axis2 = -1",
  "moveaxis, source=(0, 1), destination=(2, 0)",
  "roll, shift=-29",
  "roll, shift=(1, 5), axis=(0, 2)",
  "roll, shift=2, axis=(1, 1, 2)",
  "clip, a_min=3, a_max=100",
  "clip, a_min=-1, a_max=None",
  "clip, a_min=-1, a_max=300",
  "clip, a_min=9, a_max=2",
  "clip, a_min=0.1, a_max=7",
];
/** These depend on the maths library in their last bit. */
const INEXACT = ["exp", "log", "sin", "cos"];
const FLOATS = { float16: Float16Array, float32: Float32Array, float64: Float64Array };

Deno.test("every function of math-array is compared with numpy", () => {
  const compared = new Set([...CALLS, ...INEXACT].map((call) => `np.${call.split(",")[0]}`));
  assert.deepEqual(FUNCTION_NAMES.filter((name) => !compared.has(name)), []);
});

Deno.test("math-array gives numpy 1's types and values", { ignore }, async () => {
  const cases = await python(`
import json, numpy as np
random = np.random.default_rng(1)
cases = []
def add(code, arrays, calls):
    for call in calls:
        name, _, rest = call.partition(",")
        results = np.array([eval(f"np.{name}(array, {rest})") for array in arrays])
        cases.append([call, code, str(arrays.shape[1:]), arrays.tobytes().hex(), results.dtype.name, results.tobytes().hex()])
for code, dtype in zip("b ub w uw i ui l ul f d".split(), "i1 u1 i2 u2 i4 u4 i8 u8 f4 f8".split()):
    if code in "fd":
        arrays = random.normal(0, 9, (2, 2, 3, 9)).astype(dtype)
        arrays[1, 0, 1, 2:4] = np.nan, np.inf
    else:
        arrays = random.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, (2, 2, 3, 9), dtype)
    add(code, arrays, ${JSON.stringify(CALLS)})
    add(code, arrays % 9, ${JSON.stringify(INEXACT)})
add("f", random.normal(0, 9, (1, 2, 9001)).astype("f4"), ["sum", "sum, axis=1", "std"])
print(json.dumps(cases))`);
  const failures = [];
  for (const [call, code, shape, input, dtype, result] of cases) {
    const { bytes, stderr } = await tk(["math-array", `np.${call}`, "--type", code, "--shape", shape], fromHex(input));
    const expected = fromHex(result), Held = bytes.length === expected.length && FLOATS[dtype] || Uint8Array;
    const ours = new Held(bytes.buffer), theirs = new Held(expected.buffer);
    const tolerance = INEXACT.includes(call) ? { float16: 1e-3, float32: 1e-6, float64: 1e-14 }[dtype] : 0;
    const agrees = (value, at) => Object.is(value, theirs[at]) || Math.abs(value / theirs[at] - 1) <= tolerance;
    if (ours.length !== theirs.length || !ours.every(agrees)) failures.push(`${call} of ${code}: ${dtype} ${stderr}`);
  }
  assert.ok(cases.length > 900);
  assert.deepEqual(failures, []);
});
