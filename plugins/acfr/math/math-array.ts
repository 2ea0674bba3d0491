import { defineCommand, limitsOf, quoted, UsageError } from "tk";
import { bytesOf } from "tk/internal";
import { Intake } from "../conventions/intake.ts";
import { INERT_OPTIONS } from "../conventions/options.ts";
import { allocate, ARRAYS, type ArrayType, type Plan, sizeOf } from "./_arrays.ts";
import { parseCall, parseLiteral, wholeNumbers } from "./_call.ts";
import { FUNCTION_NAMES, planCall } from "./_numpy.ts";

/** The bytes of a record's three parts. */
interface Sizes {
  readonly header: number;
  readonly array: number;
  readonly footer: number;
}

const PIECE_BYTES = 256 * 1024;
/** As in numpy. */
const MOST_AXES = 32;

export default defineCommand({
  summary: "Split, transpose or apply a numpy function to binary arrays",
  description: "A record is a header, a row-major array and a footer; the header and footer are copied around each " +
    `result. A function's result has numpy's type. Functions: ${FUNCTION_NAMES.join(", ")}.`,
  input: "none",
  output: "none",
  operands: { operation: { type: "string", help: "split, transpose, or 'np.NAME, key=value, ...'" } },
  options: {
    shape: { type: "string", required: true, placeholder: "A,B,...", help: "The length of each axis" },
    type: {
      type: "string",
      choices: ["b", "ub", "w", "uw", "i", "ui", "l", "ul", "f", "d"],
      default: "f",
      help: "The type of the items",
    },
    headerSize: { type: "integer", min: 0, default: 0, aliases: ["header"], help: "Bytes before each array" },
    footerSize: { type: "integer", min: 0, default: 0, aliases: ["footer"], help: "Bytes after each array" },
    toAxes: {
      type: "string",
      aliases: ["to", "axes"],
      placeholder: "P,Q,...",
      help: "For transpose: the input axis that each output axis is",
    },
    ...INERT_OPTIONS,
  },
  examples: [{
    task: "Transpose 2 rows of 3 bytes, and keep the byte after them",
    args: ["transpose", "--to-axes", "1,0", "--shape", "2,3", "--type", "ub", "--footer-size", "1"],
    stdin: "abcdef\n",
    stdout: "adbecf\n",
  }, {
    task: "Find the greatest of each row",
    args: ["np.max, axis=1", "--shape", "2,3", "--type", "ub", "--footer-size", "1"],
    stdin: "acbfed\n",
    stdout: "cf\n",
  }],
  async *run(context) {
    const { options, operands } = context, operation = operands.operation.trim();
    const type = { code: options.type, shape: parseShape(options.shape) }, size = sizeOf(type.shape);
    const { headerSize: header, footerSize: footer } = options;
    const sizes = { header, array: size * ARRAYS[type.code].BYTES_PER_ELEMENT, footer };
    const recordBytes = header + sizes.array + footer, { maxRecordBytes } = limitsOf(context.reading);
    if (recordBytes > maxRecordBytes) {
      throw new UsageError(`A record of this shape is longer than ${maxRecordBytes} bytes`, {
        hint: "Raise the limit with --max-record-bytes",
      });
    }
    const plan = planOf(operation, options.toAxes, type), parts = plan ? 1 : type.shape[0];
    const most = Math.ceil(PIECE_BYTES / recordBytes);
    const input = allocate(type.code, most * size), output = plan ? allocate(plan.code, most * plan.length) : input;
    const arrays = bytesOf(input), results = bytesOf(output), resultBytes = results.length / most;
    const wrap = wrapper(sizes, resultBytes / parts, parts);
    const intake = new Intake(await context.open("-", { decompress: false }));
    while (await intake.fill(recordBytes, intake.position / recordBytes + 1)) {
      const count = Math.min(Math.floor(intake.bytes.length / recordBytes), most);
      const records = intake.take(count * recordBytes), isBare = header + footer === 0;
      if (isBare) arrays.set(records);
      for (let record = 0; !isBare && record < count; record++) {
        copy(records, record * recordBytes + header, sizes.array, arrays, record * sizes.array);
      }
      plan?.apply(input, output, count);
      if (isBare) yield results.subarray(0, count * resultBytes);
      else yield* wrap(records, results, count);
    }
  },
});

function parseShape(text: string): number[] {
  const shape = wholeNumbers("--shape", parseLiteral(text));
  if (shape.length > 0 && shape.length <= MOST_AXES && shape.every((length) => length > 0)) return shape;
  throw new UsageError(`--shape takes 1 to ${MOST_AXES} lengths above 0, not ${quoted(text)}`);
}

/** Undefined for `split`, which changes no item. */
function planOf(operation: string, toAxes: string | undefined, type: ArrayType): Plan | undefined {
  if (operation === "transpose") {
    if (toAxes === undefined) throw new UsageError("transpose needs --to-axes");
    return planCall("np.transpose", new Map([["axes", parseLiteral(toAxes)]]), type);
  }
  if (toAxes !== undefined) throw new UsageError("--to-axes goes only with transpose");
  if (operation === "split") return undefined;
  const { name, given } = parseCall(operation);
  return planCall(name, given, type);
}

/** Gives the place after the copy. A short one makes no view. */
function copy(from: Uint8Array, start: number, count: number, into: Uint8Array, at: number): number {
  if (count > 64) into.set(from.subarray(start, start + count), at);
  else for (let byte = 0; byte < count; byte++) into[at + byte] = from[start + byte];
  return at + count;
}

/** Puts each record's header and footer around each of the `parts` of its result. */
function wrapper(
  { header, array, footer }: Sizes,
  partBytes: number,
  parts: number,
): (records: Uint8Array, results: Uint8Array, count: number) => Iterable<Uint8Array> {
  const wrappedBytes = header + partBytes + footer, piece = new Uint8Array(PIECE_BYTES + wrappedBytes);
  return function* (records, results, count) {
    let end = 0;
    for (let part = 0; part < count * parts; part++) {
      const start = Math.floor(part / parts) * (header + array + footer);
      end = copy(records, start, header, piece, end);
      end = copy(results, part * partBytes, partBytes, piece, end);
      end = copy(records, start + header + array, footer, piece, end);
      if (end < PIECE_BYTES && part < count * parts - 1) continue;
      yield piece.subarray(0, end);
      end = 0;
    }
  };
}
