import { type Batch, defineCommand, type RecordStream, type Schema, UsageError } from "tk";
import { FIELDS, PRECISION, RECORD_OPTIONS } from "../conventions/options.ts";
import { binarySchema, type Key, openRecords, type Records } from "../conventions/records.ts";
import { BINARY_WRITING, textWriting } from "../conventions/text-format.ts";
import { parseTriple, type Triple } from "./_triple.ts";
import { Voxels } from "./_voxels.ts";

const AXES = ["x", "y", "z"];
const OUTPUT_NAMES = ["i", "j", "k", "x", "y", "z", "count", "block"];

export default defineCommand({
  summary: "Give the index, mean and count of each voxel that holds points",
  description: "The columns are i,j,k,x,y,z,count, or 3i,3d,ui in binary. With a block field, voxels are written " +
    "whenever it changes, and it is their last column.",
  input: "none",
  output: "none",
  options: {
    resolution: { type: "string", required: true, placeholder: "SIZE", help: "A voxel's side, or X,Y,Z" },
    origin: { type: "string", default: "0,0,0", placeholder: "X,Y,Z", help: "The least corner of voxel 0,0,0" },
    neighbourhoodRadius: {
      type: "integer",
      short: "r",
      min: 0,
      max: 16,
      default: 0,
      help: "Take the mean and count over all voxels up to N steps away on each axis",
    },
    ...RECORD_OPTIONS,
    fields: { ...FIELDS, help: "Where x, y, z and block are (default x,y,z, and block if there is a fourth column)" },
    precision: { ...PRECISION, default: 12 },
  },
  wholeInput: () => "arranges",
  examples: [{
    task: "Thin points to one for each cubic metre",
    args: ["--resolution", "1"],
    stdin: "0.25,0.5,0.5\n0.75,0.5,0.25\n-0.5,2,0\n",
    stdout: "0,0,0,0.5,0.5,0.375,2\n-1,2,0,-0.5,2,0,1\n",
  }],
  async run(context) {
    const { options } = context;
    const origin = parseTriple("--origin", options.origin), sides = parseTriple("--resolution", options.resolution);
    if (sides.some((side) => side <= 0)) throw new UsageError("--resolution must be above 0");
    const records = await openRecords(context, options);
    const names = options.fields
      ? records.names
      : [...AXES, "block"].slice(0, Math.max(3, records.stream.schema.length));
    if (!AXES.some((axis) => names.includes(axis))) records.require("x");
    const schema = binarySchema(names.includes("block") ? "3i,3d,2ui" : "3i,3d,ui")
      .map((field, column) => ({ ...field, name: OUTPUT_NAMES[column] }));
    const points = readPoints(records, names, origin, sides);
    const writing = records.isBinary ? BINARY_WRITING : textWriting(options.delimiter, { float64: options.precision });
    return points.derive(schema, gather(points, schema, options.neighbourhoodRadius), writing);
  },
});

/** Each point as x, y, z, block, i, j, k. A column that is not named is 0. */
function readPoints(records: Records, names: readonly string[], origin: Triple, sides: Triple): RecordStream {
  const wanted = [...AXES, "block"], present = wanted.filter((name) => names.includes(name));
  const keys: Key[] = present.map((name) => ({
    position: names.indexOf(name),
    type: name === "block" ? "uint32" : "float64",
  }));
  if (records.isBinary && keys.some(({ position }) => position >= records.stream.schema.length)) {
    throw new UsageError("The binary format has fewer than 3 fields", { hint: "Name them, as in --fields x,y" });
  }
  const schema: Schema = [...wanted, "i", "j", "k"].map((name, at) => ({ name, type: at < 4 ? "float64" : "int32" }));
  return records.stream.map(schema, (batch) => {
    const values = records.values(batch, keys);
    const columns = wanted.map((name) =>
      present.includes(name) ? values.numbers(present.indexOf(name)) : new Float64Array(batch.length)
    );
    const indexes = AXES.map((name, axis) => {
      const column = columns[axis], indexes = new Int32Array(column.length), from = origin[axis], side = sides[axis];
      for (let row = 0; row < column.length; row++) {
        const index = indexes[row] = Math.floor((column[row] - from) / side);
        if (indexes[row] === index) continue;
        throw batch.error(`With ${name} at ${column[row]}, the index of the voxel does not fit 32 bits`, row);
      }
      return indexes;
    });
    return batch.reshape(schema, [...columns, ...indexes]);
  });
}

/** All the blocks that end in one batch share a table, so that short blocks cost no more than long ones. */
async function* gather(points: RecordStream, schema: Schema, radius: number): AsyncGenerator<Batch, void> {
  let voxels = await Voxels.create(), block: number | undefined, run = 0;
  for await (const batch of points) {
    const columns = [0, 1, 2, 3].map((column) => batch.numbers(column)), blocks = columns[3];
    const runs = new Int32Array(batch.length);
    let lastChange = -1;
    block ??= blocks[0];
    for (let row = 0; row < runs.length; row++) {
      if (blocks[row] !== block) [block, run, lastChange] = [blocks[row], run + 1 | 0, row];
      runs[row] = run;
    }
    const keys = [...[4, 5, 6].map((column) => batch.typed(column).values as Int32Array), runs];
    if (lastChange >= 0) {
      voxels.add(keys, columns, 0, lastChange);
      yield* voxels.finish(schema, radius);
      voxels = await Voxels.create();
    }
    voxels.add(keys, columns, Math.max(lastChange, 0), batch.length);
  }
  yield* voxels.finish(schema, radius);
}
