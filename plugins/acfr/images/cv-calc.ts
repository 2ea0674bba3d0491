import { type Chunks, type Context, defineCommand, InputError, quoted, UsageError } from "tk";
import { BINARY, FIELDS, INERT_OPTIONS, refuseTogether } from "../conventions/options.ts";
import { integerProperty } from "../conventions/spec.ts";
import { drawCircle, type Drawer, drawRectangle, Pen } from "./_draw.ts";
import { type Frame, type Framing, FRAMING_OPTIONS, framingOf, framingProperties, located } from "./_frames.ts";
import { outputFraming, readFrames, writeFrames } from "./_frames.ts";
import { crop, mask } from "./_geometry.ts";
import { Header, PLAIN_FIELDS } from "./_header.ts";
import { Canvas } from "./_image.ts";
import { createRandom } from "./_random.ts";
import { usableBoxes } from "./_roi.ts";
import { expandFields, type Kind, openShapes, parseShapeSpec, SHAPE_FIELDS, type ShapeSpec } from "./_shapes.ts";

const shapes = (help: string) => ({ type: "string", placeholder: "SPEC", help }) as const;

const OPTIONS = {
  ...FRAMING_OPTIONS,
  fields: { ...FIELDS, help: "The names of the header's fields, such as rectangles,t,rows,cols,type" },
  binary: { ...BINARY, help: "The format of the header, such as 8ui,t,3ui" },
  headerFields: { type: "flag", help: "Print the operation's usual header fields" },
  headerFormat: { type: "flag", help: "Print the operation's usual header format" },
  rectangles: shapes(
    "roi, draw: 'N[,weight=W][,color/r=R][,normalized]' in the header, or 'FILE;fields=t,min/x,min/y,max/x,max/y'",
  ),
  circles: shapes("draw: as --rectangles, with the fields centre/x,centre/y,radius"),
  labels: shapes("draw: as --rectangles, with the fields position/x,position/y,text"),
  crop: { type: "flag", help: "roi: make a frame of each rectangle" },
  discard: { type: "flag", help: "roi: drop a frame that has no usable rectangle" },
  noDiscard: { type: "flag", help: "roi: zero such a frame, as is the default" },
  permissive: {
    type: "flag",
    aliases: ["show-partial"],
    help: "roi: clip a rectangle that sticks out; random-crop: skip a frame that is too small",
  },
  rate: { type: "number", min: 0, max: 1, help: "thin: the share of frames to keep" },
  deterministic: { type: "flag", help: "thin: keep frames at even steps rather than by chance" },
  toFps: { type: "number", min: 0, aliases: ["fps"], help: "thin: frames a second to keep" },
  fromFps: { type: "number", min: 0, help: "thin: frames a second in the input" },
  width: { type: "integer", min: 1, help: "random-crop: the width of a patch" },
  height: { type: "integer", min: 1, help: "random-crop: the height of a patch" },
  size: { type: "string", placeholder: "W,H", help: "random-crop: both" },
  count: { type: "integer", min: 0, default: 1, help: "random-crop: patches from each frame" },
  padding: { type: "string", placeholder: "X,Y", default: "0,0", help: "random-crop: margins to stay out of" },
  seed: { type: "integer", help: "thin, random-crop: make the same choices on every run" },
  ...INERT_OPTIONS,
} as const;

const RANDOM_CROP = ["random-crop", "crop-random", "random-roi", "roi-random"] as const;
const KINDS = Object.keys(SHAPE_FIELDS) as Kind[];
/** The header of `roi` without `--rectangles`. */
const ONE_RECTANGLE = { fields: `${SHAPE_FIELDS.rectangles},${PLAIN_FIELDS}`, binary: "4i,t,3ui" };

type Calling = Context<typeof OPTIONS, Record<never, never>>;
type Options = Calling["options"];
/** The frames that one frame becomes. */
type Operation = (frame: Frame) => Iterable<Frame> | AsyncIterable<Frame>;

export default defineCommand({
  summary: "Mask, crop, draw on, thin or describe streams of images",
  description:
    "header prints rows,cols,type of the first frame, and format its binary format. roi zeroes all outside " +
    "some rectangles, or crops them out. draw outlines shapes. thin keeps a share of the frames. random-crop cuts " +
    "patches from places chosen uniformly.",
  input: "none",
  output: "none",
  operands: {
    operation: {
      type: "string",
      choices: ["header", "format", "roi", "draw", "thin", ...RANDOM_CROP],
      help: "What to do",
    },
  },
  options: OPTIONS,
  needs: ({ options }) => ({ read: shapeSpecs(options).flatMap(({ file }) => file ?? []) }),
  examples: [{
    task: "Keep every second frame of bare pixels",
    args: ["thin", "--rate", "0.5", "--deterministic", "--input", "no-header;rows=1;cols=2;type=ub"],
    stdin: "a\nb\nc\nd\n",
    stdout: "b\nd\n",
  }, {
    task: "Cut out the two rectangles that come before each frame",
    args: ["roi", "--crop", "--rectangles", "2", "--fields", "rectangles,t,rows,cols,type", "--binary", "8ui,t,3ui"],
  }],
  async run(context): Promise<string | Chunks> {
    const { options, operands: { operation: name } } = context, specs = shapeSpecs(options);
    const stray = specs.find(({ kind }) => name === "roi" && kind !== "rectangles");
    if (stray) throw new UsageError(`--${stray.kind} goes only with draw`);
    const hasOneRectangle = name === "roi" && specs.length === 0;
    const usual = hasOneRectangle ? ONE_RECTANGLE : { fields: PLAIN_FIELDS, binary: "t,3ui" };
    if (options.headerFields || options.headerFormat) return `${options.headerFields ? usual.fields : usual.binary}\n`;
    if (hasOneRectangle) specs.push({ ...parseShapeSpec("rectangles", ""), inHeader: [SHAPE_FIELDS.rectangles] });
    const input = inputFraming(options, specs, hasOneRectangle ? usual : {}), frames = readFrames(context, input);
    if (name === "header" || name === "format") return await describe(name, frames, input);

    const header = input.noHeader ? undefined : input.header;
    const operation = name === "roi"
      ? await roi(context, specs[0], header)
      : name === "draw"
      ? await draw(context, specs, header)
      : name === "thin"
      ? thin(options)
      : randomCrop(context);
    async function* results(): AsyncGenerator<Frame> {
      for await (const frame of frames) {
        try {
          yield* operation(frame);
        } catch (error) {
          throw located(error, frame.at);
        }
      }
    }
    const isPlain = name === "roi" && options.crop && !hasOneRectangle;
    return writeFrames(results(), input, outputFraming(options.output, input, isPlain ? new Header() : input.header));
  },
});

function shapeSpecs(options: Options): ShapeSpec[] {
  return KINDS.flatMap((kind) => options[kind] ? [parseShapeSpec(kind, options[kind])] : []);
}

function inputFraming(options: Options, specs: ShapeSpec[], usual: { fields?: string; binary?: string }): Framing {
  const given = framingProperties(options.input);
  const [fields = PLAIN_FIELDS, binary] = (["fields", "binary"] as const).map((name) => {
    if (options[name] && given[name]) throw new UsageError(`Give ${name} in --${name} or in --input, not both`);
    return options[name] || given[name] || usual[name];
  });
  return framingOf({
    ...given,
    binary,
    fields: expandFields(fields, specs.flatMap(({ inHeader }) => inHeader.flat())),
  });
}

async function describe(what: "header" | "format", frames: AsyncIterable<Frame>, input: Framing): Promise<string> {
  for await (const { image: { rows, cols, type, pixels } } of frames) {
    if (what === "header") return `${rows},${cols},${type}\n`;
    return `${input.noHeader ? "" : `${input.header.format},`}s[${pixels.length}]\n`;
  }
  throw new InputError("The input has no frame");
}

async function roi(context: Calling, spec: ShapeSpec, header?: Header): Promise<Operation> {
  const { options } = context, canvas = new Canvas(context.reading);
  refuseTogether({ discard: options.discard, "no-discard": options.noDiscard });
  const rectanglesOf = await openShapes(context, spec, header);
  return async function* (frame) {
    const boxes = usableBoxes(frame.image, await rectanglesOf(frame), spec.normalized, options.permissive);
    if (options.crop) {
      for (const box of boxes) yield { ...frame, image: crop(frame.image, box, canvas) };
    } else if (boxes.length > 0 || !options.discard) {
      mask(frame.image, boxes);
      yield frame;
    }
  };
}

async function draw(context: Calling, specs: readonly ShapeSpec[], header?: Header): Promise<Operation> {
  const drawerOf = async (kind: Kind): Promise<Drawer> =>
    kind === "labels" ? (await import("./_labels.ts")).drawLabel : kind === "circles" ? drawCircle : drawRectangle;
  // Rectangles go on top, as in snark.
  const layers = await Promise.all(
    specs.toSorted((a, b) => a.kind.localeCompare(b.kind)).map(async (spec) => ({
      spec,
      drawOne: await drawerOf(spec.kind),
      shapesOf: await openShapes(context, spec, header),
    })),
  );
  return async function* (frame) {
    for (const { spec, drawOne, shapesOf } of layers) {
      const pen = new Pen(frame.image, spec);
      for (const shape of await shapesOf(frame)) drawOne(pen, shape);
    }
    yield frame;
  };
}

function thin({ rate: given, toFps, fromFps, deterministic, seed }: Options): Operation {
  refuseTogether({ rate: given, "to-fps": toFps });
  const rate = given ?? toFps! / fromFps!, random = createRandom(seed);
  if (!Number.isFinite(rate)) throw new UsageError("thin needs --rate, or --to-fps and a --from-fps above 0");
  let seen = 0, kept = 0;
  return function* (frame) {
    if (deterministic || given === undefined ? ++seen < (kept + 1) / rate : random() >= rate) return;
    kept++;
    yield frame;
  };
}

function pair(flag: string, text: string, least: number): number[] {
  const values = text.split(",").map((item) => integerProperty(flag, item, least)!);
  if (values.length !== 2) throw new UsageError(`${flag} takes two numbers, not ${quoted(text)}`);
  return values;
}

function randomCrop({ options, reading, warn }: Calling): Operation {
  refuseTogether({ size: options.size, width: options.width });
  refuseTogether({ size: options.size, height: options.height });
  const [width, height] = options.size ? pair("--size", options.size, 1) : [options.width, options.height];
  if (!width || !height) throw new UsageError("random-crop needs --width and --height, or --size");
  const [across, down] = pair("--padding", options.padding, 0), leastCols = width + 2 * across;
  const leastRows = height + 2 * down, random = createRandom(options.seed), canvas = new Canvas(reading);
  let hasWarned = false;
  return function* (frame) {
    const { rows, cols } = frame.image;
    if (cols < leastCols || rows < leastRows) {
      const message = `An image of ${cols} by ${rows} pixels is smaller than ${leastCols} by ${leastRows}`;
      if (!options.permissive) throw new InputError(message, { hint: "--permissive skips such frames" });
      if (!hasWarned) warn(`${message}; all such frames are skipped`, frame.at);
      hasWarned = true;
      return;
    }
    for (let patch = 0; patch < options.count; patch++) {
      const left = across + Math.floor(random() * (cols - leastCols + 1));
      const top = down + Math.floor(random() * (rows - leastRows + 1));
      yield { ...frame, image: crop(frame.image, { left, top, right: left + width, bottom: top + height }, canvas) };
    }
  };
}
