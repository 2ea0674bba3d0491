/** Streams of frames: a header, then an image's pixels. */

import { type Context, InputError, type Location, UsageError } from "tk";
import { Intake } from "../conventions/intake.ts";
import { refuseTogether } from "../conventions/options.ts";
import { integerProperty, parseSpec } from "../conventions/spec.ts";
import { NOT_A_TIME } from "../conventions/time.ts";
import { Header, PLAIN_FIELDS } from "./_header.ts";
import { checkedBytes, type Image, parseType, type Shape } from "./_image.ts";

/** Its bytes may be changed, and are valid until the next frame is asked for. */
export interface Frame {
  readonly image: Image;
  readonly time: bigint;
  /** The header as it was read, if it was. */
  readonly head?: Uint8Array;
  readonly at: Location;
}

/** What `--input` or `--output` says. */
export interface Framing {
  readonly header: Header;
  readonly noHeader: boolean;
  readonly headerOnly: boolean;
  /** For what the header does not say. */
  readonly defaults: Partial<Shape>;
}

export const FRAMING_OPTIONS = {
  input: {
    type: "string",
    placeholder: "OPTIONS",
    help: "'no-header;rows=R;cols=C;type=3ub' for bare pixels; 'fields=...;binary=...' for another header",
  },
  output: { type: "string", placeholder: "OPTIONS", help: "no-header or header-only; by default as --input" },
} as const;

const PROPERTIES = ["fields", "binary", "rows", "cols", "type", "no-header", "header-only"] as const;
const SHAPE_FIELDS = ["rows", "cols", "type"] as const;

export type FramingProperties = Partial<Record<(typeof PROPERTIES)[number], string>>;

export function framingProperties(text = ""): FramingProperties {
  return parseSpec(`;${text}`, PROPERTIES).properties;
}

export function framingOf(properties: FramingProperties): Framing {
  const { fields, binary, rows, cols, type } = properties;
  const noHeader = "no-header" in properties, headerOnly = "header-only" in properties;
  refuseTogether({ "no-header": noHeader, "header-only": headerOnly });
  const defaults = {
    rows: integerProperty("rows", rows, 1),
    cols: integerProperty("cols", cols, 1),
    type: type === undefined ? undefined : parseType(type),
  };
  return {
    header: new Header((fields || PLAIN_FIELDS).split(","), binary || undefined),
    noHeader,
    headerOnly,
    defaults,
  };
}

/** Unless `--output` lays out a header of its own, frames keep `usual`. */
export function outputFraming(text: string | undefined, input: Framing, usual: Header = input.header): Framing {
  if (!text) return { ...input, header: usual };
  const properties = framingProperties(text), output = framingOf(properties), { names, format } = output.header;
  const isUsual = names.join() === usual.names.join() && format === usual.format;
  if (isUsual || !(properties.fields || properties.binary)) return { ...output, header: usual };
  if (names.every((name) => ["t", "size", ...SHAPE_FIELDS].includes(name))) return output;
  throw new UsageError("An output header is that of the input, or has only t, rows, cols, type and size");
}

/** Gives an error in the data the place of its frame. */
export function located(error: unknown, at: Location): unknown {
  if (error instanceof InputError) error.details.at ??= at;
  return error;
}

export async function* readFrames(context: Pick<Context, "open" | "reading">, framing: Framing): AsyncGenerator<Frame> {
  const { defaults } = framing, header = framing.noHeader ? undefined : framing.header;
  const unknown = SHAPE_FIELDS.find((name) => defaults[name] === undefined && !header?.names.includes(name));
  if (unknown) {
    throw new UsageError(`No header gives the ${unknown} of an image`, { hint: `Add ${unknown}= to --input` });
  }
  const intake = new Intake(await context.open("-", { decompress: false })), headBytes = header?.byteLength ?? 0;
  for (let record = 1; await intake.fill(headBytes, record); record++) {
    const at = { source: intake.source.name, record, byte: intake.position }, { bytes } = intake;
    const [rows, cols, type] = SHAPE_FIELDS.map((name) => Number(header?.get(bytes, name) ?? defaults[name]));
    const time = header?.get(bytes, "t") as bigint ?? NOT_A_TIME;
    let size: number;
    try {
      size = checkedBytes({ rows, cols, type }, context.reading);
    } catch (error) {
      throw located(error, at);
    }
    if (!await intake.fill(headBytes + size, record)) return;
    const head = header && intake.take(headBytes);
    yield { image: { rows, cols, type, pixels: intake.take(size) }, time, head, at };
  }
}

/** Frames that were read as `input`, as bytes. The pixels are not copied. */
export async function* writeFrames(
  frames: AsyncIterable<Frame>,
  input: Framing,
  { header, noHeader, headerOnly }: Framing,
): AsyncGenerator<Uint8Array> {
  const blank = new Uint8Array(header.byteLength);
  for await (const { image, time, head, at } of frames) {
    if (!noHeader) {
      const bytes = head && header === input.header ? head : blank;
      try {
        header.set(bytes, "t", time);
        header.set(bytes, "size", image.pixels.length);
        for (const name of SHAPE_FIELDS) header.set(bytes, name, image[name]);
      } catch (error) {
        throw located(error, at);
      }
      yield bytes;
    }
    if (!headerOnly) yield image.pixels;
  }
}
