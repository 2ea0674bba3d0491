import { type Context, defineCommand, quoted, UsageError } from "tk";
import { readAll } from "tk/internal";
import { INERT_OPTIONS } from "../conventions/options.ts";
import { now, parseTime } from "../conventions/time.ts";
import { FILTER_USAGES, parseFilters, splitFilters } from "./_filters.ts";
import { type Frame, FRAMING_OPTIONS, framingOf, framingProperties, located, outputFraming } from "./_frames.ts";
import { readFrames, writeFrames } from "./_frames.ts";
import { parseType, typeName } from "./_image.ts";
import { decodeImage } from "./files/mod.ts";

export default defineCommand({
  summary: "Read, filter and save streams of images",
  description: "A frame is the binary header t,3ui (t,rows,cols,type), then its pixels in the order B,G,R. " +
    `Filters: ${FILTER_USAGES.join("; ")}.`,
  input: "none",
  output: "none",
  operands: { filters: { type: "string", optional: true, help: "Applied in order, such as 'resize=0.5;flip'" } },
  options: {
    file: { type: "string", placeholder: "FILE", help: "Read one PNG, JPEG, PPM or PGM image, and stamp it now" },
    timestamped: { type: "flag", help: "Stamp it with the time in its name, such as 20240312T081500.25.png" },
    ...FRAMING_OPTIONS,
    imageType: { type: "string", placeholder: "TYPE", help: "Print the number of a type such as 3ub or CV_8UC3" },
    imageFormat: { type: "string", placeholder: "N", help: "Print the type that has this number" },
    threads: { type: "integer", min: 0, help: "No effect" },
    ...INERT_OPTIONS,
  },
  needs: ({ options, operands }) => ({
    read: options.file === undefined ? [] : [options.file],
    write: splitFilters(operands.filters).some(({ name }) => name === "file") ? ["."] : [],
  }),
  examples: [{
    task: "Turn bare pixels upside down",
    args: ["--input", "no-header;rows=2;cols=4;type=ub", "flip"],
    stdin: "abc\ndef\n",
    stdout: "def\nabc\n",
  }, {
    task: "Find the number of a type",
    args: ["--image-type", "3ub"],
    stdout: "16\n",
  }, {
    task: "Make a thumbnail",
    args: ["--file", "photo.jpg", "resize=0.25,area;encode=png", "--output", "no-header"],
  }],
  async run(context) {
    const { file, timestamped, imageType, imageFormat, ...options } = context.options;
    if (imageType !== undefined) return `${parseType(imageType)}\n`;
    if (imageFormat !== undefined) return `${typeName(parseType(imageFormat))}\n`;
    if (timestamped && file === undefined) throw new UsageError("--timestamped goes only with --file");
    const input = framingOf(framingProperties(options.input)), output = outputFraming(options.output, input);
    const filters = await parseFilters(context.operands.filters, context);
    const frames: AsyncIterable<Frame> = file === undefined
      ? readFrames(context, input)
      : readImageFile(context, file, timestamped ? timeInName(file) : now());
    return writeFrames(filters.reduce((stream, filter) => filter(stream), frames), input, output);
  },
});

async function* readImageFile(
  context: Pick<Context, "open" | "reading">,
  address: string,
  time: bigint,
): AsyncGenerator<Frame> {
  const source = await context.open(address, { decompress: false }), at = { source: source.name };
  try {
    yield { image: await decodeImage(await readAll(source), context.reading), time, at };
  } catch (error) {
    throw located(error, at);
  }
}

function timeInName(path: string): bigint {
  const time = parseTime(/(?:^|[/\\])(\d+T\d+(?:\.\d+)?)(?:\.[^/\\]*)?$/.exec(path)?.[1] ?? "");
  if (time !== undefined) return time;
  throw new UsageError(`The name ${quoted(path)} is not a time`, { hint: "Name it like 20240312T081500.250000.png" });
}
