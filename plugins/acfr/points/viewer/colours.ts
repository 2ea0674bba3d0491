import { quoted, UsageError } from "tk";
import type { ColourKey } from "./protocol.ts";

type Rgb = readonly number[];

export interface Colouring {
  /** Gives each record its colour, as a vertex holds it. `column` gives a field's values, if there is such a field. */
  paint(column: (name: string) => Float64Array | undefined, heights: Float64Array): Uint32Array;
  /** What the colours mean, given the fields that are drawn. */
  keyFor(fields: readonly string[]): ColourKey;
}

const NAMED = new Map<string, Rgb>(Object.entries({
  white: [255, 255, 255],
  black: [0, 0, 0],
  red: [255, 0, 0],
  green: [0, 255, 0],
  blue: [0, 0, 255],
  yellow: [255, 255, 0],
  cyan: [0, 255, 255],
  magenta: [255, 0, 255],
  grey: [128, 128, 128],
  pink: [255, 128, 128],
  sky: [128, 128, 255],
  salad: [128, 255, 128],
}));
const MAPS = new Map(Object.entries({
  jet: ["#000080", "blue", "#0080ff", "cyan", "salad", "yellow", "#ff8000", "red", "#800000"],
  hot: ["black", "red", "yellow", "white"],
  red: ["black", "red"],
  green: ["black", "green"],
}));
const HUES = ["#ff4040", "yellow", "#20ff20", "cyan", "#4060ff", "#ff40ff", "#ff4040"];
const SHADES = 256;

function rgbOf(text: string): Rgb | undefined {
  return NAMED.get(text) ?? /^#([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i.exec(text)?.slice(1).map((hex) => +`0x${hex}`);
}

function pack(red: number, green: number, blue: number, alpha = 255): number {
  return (byte(red) | byte(green) << 8 | byte(blue) << 16 | byte(alpha) << 24) >>> 0;
}

function byte(value: number): number {
  return Math.min(Math.max(value, 0), 255) + 0.5 | 0;
}

export function parseColour(text: string): number {
  const rgb = rgbOf(text);
  if (rgb) return pack(rgb[0], rgb[1], rgb[2]);
  throw new UsageError(`${quoted(text)} is not a colour`, { hint: `Use #RRGGBB or ${[...NAMED.keys()].join(", ")}` });
}

function shadesThrough(names: readonly string[]): Uint32Array {
  const stops = names.map((name) => rgbOf(name)!);
  return Uint32Array.from({ length: SHADES }, (_, shade) => {
    const place = shade / (SHADES - 1) * (stops.length - 1), stop = Math.min(Math.floor(place), stops.length - 2);
    const [red, green, blue] = stops[stop].map((from, at) => from + (stops[stop + 1][at] - from) * (place - stop));
    return pack(red, green, blue);
  });
}

/** A colour's name wins. Otherwise the fields decide: r, g and b, then id, then scalar, then the height. */
export function parseColouring(text = ""): Colouring {
  const fixed = rgbOf(text) && parseColour(text);
  let least = 0, most = 1, stops = ["cyan", "magenta"];
  for (const item of fixed === undefined && text ? text.split(",") : []) {
    const pair = item.split(":"), numbers = pair.map((part) => part.trim() === "" ? NaN : Number(part));
    if (MAPS.has(item)) stops = MAPS.get(item)!;
    else if (pair.length === 2 && pair.every(rgbOf)) stops = pair;
    else if (pair.length === 2 && numbers.every(Number.isFinite) && numbers[0] !== numbers[1]) [least, most] = numbers;
    else {
      throw new UsageError(`Cannot colour by ${quoted(item)}`, {
        hint: `Give a colour such as red, or MIN:MAX and then FROM:TO or one of ${[...MAPS.keys()].join(", ")}`,
      });
    }
  }
  const shades = shadesThrough(stops), scale = (SHADES - 1) / (most - least);
  // Steps of the golden ratio round the hues keep near ids far apart.
  const hues = shadesThrough(HUES);
  const keyFor: Colouring["keyFor"] = (fields) => {
    if (fixed !== undefined) return keyOf("", [text]);
    if (fields.includes("g")) return keyOf("r, g, b", ["red", "green", "blue"]);
    if (fields.includes("id")) return keyOf("by id", HUES);
    return keyOf(`${fields.includes("scalar") ? "scalar" : "z"} ${least} to ${most}`, stops);
  };
  const paint: Colouring["paint"] = (column, heights) => {
    const [red, green, blue, alpha, id, scalar = heights] = ["r", "g", "b", "a", "id", "scalar"].map(column);
    const colours = new Uint32Array(heights.length);
    for (let row = 0; row < colours.length; row++) {
      const colour = fixed ??
        (red || green || blue
          ? pack(red?.[row] ?? 0, green?.[row] ?? 0, blue?.[row] ?? 0)
          : id
          ? hues[Math.imul(id[row], 0x9e3779b9) >>> 24]
          : shades[byte((scalar[row] - least) * scale)]);
      colours[row] = alpha ? colour & 0xffffff | byte(alpha[row]) << 24 : colour;
    }
    return colours;
  };
  return { paint, keyFor };
}

export function keyOf(text: string, colours: readonly string[]): ColourKey {
  return { text, colours: colours.map((name) => `rgb(${rgbOf(name)!.join(" ")})`) };
}
