/** The filters of cv-cat. */

import { type Context, InputError, quoted, suggest, UsageError } from "tk";
import { integerProperty } from "../conventions/spec.ts";
import { formatTime, isSpecialTime, NOT_A_TIME, now } from "../conventions/time.ts";
import { type Frame, located } from "./_frames.ts";
import { crop, flip, flop, transpose } from "./_geometry.ts";
import { Canvas, type Image } from "./_image.ts";
import { METHODS, resizer } from "./_resize.ts";
import { type Encoder, loadEncoder } from "./files/mod.ts";

export type Filter = (frames: AsyncIterable<Frame>) => AsyncIterable<Frame>;
type Host = Pick<Context, "create" | "reading" | "warn">;

interface Definition {
  readonly usage: string;
  /** How many values it may be given. */
  readonly counts: readonly number[];
  /** The only filters that may follow it. */
  readonly followers?: readonly string[];
  make(values: string[], host: Host): Filter | Promise<Filter>;
}

function eachImage(host: Host, change: (image: Image, canvas: Canvas) => Image): Filter {
  const canvas = new Canvas(host.reading);
  return async function* (frames) {
    for await (const frame of frames) {
      try {
        yield { ...frame, image: change(frame.image, canvas) };
      } catch (error) {
        throw located(error, frame.at);
      }
    }
  };
}

function cropFilter(values: string[], host: Host): Filter {
  const [left, top] = values.length === 2
    ? [0, 0]
    : values.slice(0, 2).map((text) => integerProperty("crop", text, 0)!);
  const [width, height] = values.slice(-2).map((text) => integerProperty("The size of crop", text, 1)!);
  const box = { left, top, right: left + width, bottom: top + height };
  return eachImage(host, (image, canvas) => {
    if (box.right <= image.cols && box.bottom <= image.rows) return crop(image, box, canvas);
    throw new InputError(`crop=${values} reaches outside an image of ${image.cols} by ${image.rows} pixels`);
  });
}

function resizeFilter(values: string[], host: Host): Filter {
  const isNamed = values.length === 3 || (values.length === 2 && /^[a-z]/.test(values[1]));
  const name = isNamed ? values.at(-1)! : "linear", method = METHODS.find((known) => known === name);
  if (!method) throw new UsageError(`Unknown interpolation ${quoted(name)}`, { hint: suggest(name, METHODS) });
  const sizes = isNamed ? values.slice(0, -1) : values, resize = resizer(method);
  const [across, down = across] = sizes.map((text) => {
    const value = Number(text), isPixels = sizes.length === 2 && /^\d+$/.test(text);
    if (!(value > 0 && value < Infinity)) throw new UsageError(`resize takes sizes above 0, not ${quoted(text)}`);
    return (length: number): number => isPixels ? value : Math.trunc(length * value);
  });
  return eachImage(
    host,
    (image, canvas) =>
      resize(image, canvas.image({ rows: down(image.rows), cols: across(image.cols), type: image.type })),
  );
}

function encoderOf([extension, quality, extra]: string[]): Promise<Encoder> {
  if (extra !== undefined) throw new UsageError(`Unexpected ${quoted(extra)} after the quality`);
  const level = integerProperty("The quality", quality, 0);
  if (level! > 100) throw new UsageError(`The quality is at most 100, not ${level}`);
  return loadEncoder(extension, level);
}

async function encodeFilter(values: string[], host: Host): Promise<Filter> {
  const encode = await encoderOf(values);
  return eachImage(host, (image) => {
    const pixels = encode(image);
    return { rows: pixels.length, cols: 1, type: 0, pixels };
  });
}

async function fileFilter([extension, ...rest]: string[], host: Host): Promise<Filter> {
  const encode = await encoderOf([extension, ...rest.filter((value) => value !== "index" && value !== "")]);
  return async function* (frames) {
    let last: bigint | undefined, index = 0, hasWarned = false;
    for await (const frame of frames) {
      const time = frame.time === NOT_A_TIME && !frame.head ? now() : frame.time;
      index = time === last ? index + 1 : 0;
      last = time;
      const stem = isSpecialTime(time) ? formatTime(time) : formatTime(time).replace(/T\d{6}$/, "$&.000000");
      const name = [stem, ...rest.includes("index") ? [index] : [], extension].join(".");
      if (index > 0 && !rest.includes("index") && !hasWarned) {
        host.warn(`Frames of the same time replace each other as ${name}; file=${extension},index keeps all`, frame.at);
        hasWarned = true;
      }
      try {
        const bytes = encode(frame.image), sink = await host.create(name);
        await sink.write(bytes);
        await sink.close();
      } catch (error) {
        throw located(error, frame.at);
      }
      yield frame;
    }
  };
}

function headFilter([text = "1"]: string[]): Filter {
  let left = integerProperty("head", text, 0)!;
  return async function* (frames) {
    if (left === 0) return;
    for await (const frame of frames) {
      yield frame;
      if (--left === 0) return;
    }
  };
}

async function* discard(frames: AsyncIterable<Frame>): AsyncGenerator<Frame> {
  for await (const _ of frames) yield* [];
}

const FILTERS = new Map<string, Definition>([
  ["flip", { usage: "flip", counts: [0], make: (_, host) => eachImage(host, flip) }],
  ["flop", { usage: "flop", counts: [0], make: (_, host) => eachImage(host, flop) }],
  ["transpose", { usage: "transpose", counts: [0], make: (_, host) => eachImage(host, transpose) }],
  ["crop", { usage: "crop=[X,Y,]WIDTH,HEIGHT", counts: [2, 4], make: cropFilter }],
  ["resize", { usage: "resize=FACTOR|WIDTH,HEIGHT[,METHOD]", counts: [1, 2, 3], make: resizeFilter }],
  ["encode", { usage: "encode=FORMAT[,QUALITY]", counts: [1, 2], followers: ["head"], make: encodeFilter }],
  ["file", { usage: "file=FORMAT[,QUALITY][,index]", counts: [1, 2, 3], make: fileFilter }],
  ["head", { usage: "head[=N]", counts: [0, 1], make: headFilter }],
  ["null", { usage: "null", counts: [0], followers: [], make: () => discard }],
]);

export const FILTER_USAGES = [...FILTERS.values()].map(({ usage }) => usage);

export function splitFilters(text = ""): { name: string; values: string[] }[] {
  return text.split(";").filter((item) => item.trim() !== "").map((item) => {
    const [name, ...rest] = item.split("=");
    return { name: name.trim(), values: rest.length === 0 ? [] : rest.join("=").split(",").map((text) => text.trim()) };
  });
}

export async function parseFilters(text: string | undefined, host: Host): Promise<Filter[]> {
  const calls = splitFilters(text), filters: Filter[] = [];
  for (const [index, { name, values }] of calls.entries()) {
    const definition = FILTERS.get(name);
    if (!definition) {
      throw new UsageError(`Unknown filter ${quoted(name)}`, { hint: suggest(name, [...FILTERS.keys()]) });
    }
    const { usage, counts, followers } = definition;
    if (!counts.includes(values.length)) throw new UsageError(`The filter ${name} is written ${usage}`);
    const later = followers && calls.slice(index + 1).find((call) => !followers.includes(call.name));
    if (later) throw new UsageError(`${quoted(later.name)} cannot come after ${name}`);
    filters.push(await definition.make(values, host));
  }
  return filters;
}
