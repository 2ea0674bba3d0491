import { type Batch, defineCommand, type Field } from "tk";
import { BINARY, binaryOrSize, DELIMITER, INERT_OPTIONS, SIZE } from "../conventions/options.ts";
import { printValues } from "../conventions/print.ts";
import { openRecords } from "../conventions/records.ts";
import { now } from "../conventions/time.ts";
import { joinSchemas } from "../conventions/columns.ts";
import { Zone } from "./_zone.ts";

export default defineCommand({
  summary: "Put the time of its arrival before each record",
  input: "none",
  output: "none",
  options: {
    binary: BINARY,
    size: SIZE,
    delimiter: DELIMITER,
    local: { type: "flag", help: "Local time, by TZ, rather than UTC" },
    ...INERT_OPTIONS,
  },
  needs: ({ options }) => options.local ? { env: ["TZ"] } : {},
  examples: [{ task: "Stamp the lines of a sensor", args: [], stdin: "24.1\n23.8\n" }],
  async run(context) {
    const { options } = context, zone = options.local ? new Zone() : undefined;
    const { stream, isBinary } = await openRecords(context, { ...options, binary: binaryOrSize(options) });
    const field: Field = isBinary ? { name: "t", type: "time", binary: "t" } : { name: "t", type: "string" };
    const schema = joinSchemas([field], stream.schema);
    async function* stamped(): AsyncGenerator<Batch, void> {
      for await (const batch of stream) {
        const values = BigInt64Array.of(zone?.toLocal(now()) ?? now());
        const stamp = batch.slice(0, 1).reshape([field], [isBinary ? values : printValues({ values }, "time", 0)]);
        yield batch.beside(stamp.take(new Int32Array(batch.length)))
          .reshape(schema, [batch.schema.length, ...batch.schema.keys()]);
      }
    }
    return stream.derive(schema, stamped());
  },
});
