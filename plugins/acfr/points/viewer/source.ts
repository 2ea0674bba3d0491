import { quoted, suggest, UsageError } from "tk";
import type { Layout } from "../../conventions/records.ts";
import { integerProperty, LAYOUT_PROPERTIES, parseSpec } from "../../conventions/spec.ts";
import { type Colouring, parseColouring } from "./colours.ts";
import { expandFields, type Shape, SHAPES } from "./shapes.ts";

const PROPERTIES = [
  ...LAYOUT_PROPERTIES,
  ...["weight", "point-size", "colour", "color", "size", "shape", "length"] as const,
  ...["title", "label", "hide", "pass", "pass-through"] as const,
];
const MOST_VERTICES = 50_000_000, HEAVIEST = 64;

/** An input, and how it is shown. */
export interface Source {
  readonly address: string;
  readonly layout: Layout & { readonly fields: string };
  /** Whether the user named the fields. */
  readonly hasFields: boolean;
  readonly shape: Shape;
  readonly colouring: Colouring;
  /** Whether its lines are red, green and blue in turn. */
  readonly hasAxisColours: boolean;
  readonly weight: number;
  /** How many of the latest records are kept. */
  readonly size: number;
  readonly length: number;
  readonly title: string;
  readonly label?: string;
  readonly isHidden: boolean;
  readonly passes: boolean;
}

/** The options that are every source's defaults. */
export interface Defaults extends Layout {
  readonly colour?: string;
  readonly weight: number;
  readonly size?: number;
  readonly shape: string;
  readonly length: number;
  readonly title?: string;
  readonly label?: string;
  readonly pass: boolean;
  readonly noStdin: boolean;
}

export function parseSources(specs: readonly string[], defaults: Defaults): Source[] {
  const sources = specs.map((spec) => parseSource(spec, defaults));
  const onStdin = sources.filter(({ address }) => address === "-").length;
  if (onStdin > 1 || (onStdin > 0 && defaults.noStdin)) {
    throw new UsageError(defaults.noStdin ? "The source - is given with --no-stdin" : "The source - is given twice");
  }
  if (onStdin === 0 && !defaults.noStdin) sources.push(parseSource("-", defaults));
  if (sources.length === 0) throw new UsageError("There is no source");
  if (sources.filter(({ passes }) => passes).length <= 1) return sources;
  throw new UsageError("Only one source can be passed on", { hint: "Say which, as in '-;pass', instead of --pass" });
}

function parseSource(spec: string, defaults: Defaults): Source {
  const { address, properties: given } = parseSpec(spec, PROPERTIES);
  const name = given.shape ?? defaults.shape, colour = given.colour ?? given.color ?? defaults.colour;
  if (!Object.hasOwn(SHAPES, name)) {
    throw new UsageError(`There is no shape ${quoted(name)}`, { hint: suggest(name, Object.keys(SHAPES)) });
  }
  const shape = SHAPES[name], fields = expandFields(shape, given.fields ?? defaults.fields);
  if (!fields.some((field) => shape.fields.includes(field))) {
    throw new UsageError(`The fields ${quoted(fields.join(","))} give no position for the shape ${name}`, {
      hint: `It is made of ${shape.fields.join(",")}`,
    });
  }
  const size = integerProperty("size", given.size, 1) ?? defaults.size ??
    (shape.vertices === 1 ? 2_000_000 : 200_000);
  if (size * shape.vertices > MOST_VERTICES) {
    throw new UsageError(`The size for the shape ${name} is at most ${Math.floor(MOST_VERTICES / shape.vertices)}`);
  }
  return {
    address,
    layout: {
      fields: fields.join(","),
      // An empty `binary` makes one source text where the others are binary.
      binary: (given.binary ?? defaults.binary) || undefined,
      delimiter: given.delimiter ?? defaults.delimiter,
    },
    hasFields: Boolean(given.fields ?? defaults.fields),
    shape,
    colouring: parseColouring(colour),
    hasAxisColours: name === "axis" && !colour && !fields.some((field) => /^(id|scalar|g)$/.test(field)),
    weight: Math.min(positive("weight", given.weight ?? given["point-size"] ?? defaults.weight), HEAVIEST),
    size,
    length: positive("length", given.length ?? defaults.length),
    title: given.title ?? defaults.title ?? (address === "-" ? "stdin" : address),
    label: given.label ?? defaults.label,
    isHidden: given.hide !== undefined,
    passes: (given.pass ?? given["pass-through"]) !== undefined || defaults.pass,
  };
}

function positive(name: string, given: string | number): number {
  if (Number(given) > 0 && Number.isFinite(Number(given))) return Number(given);
  throw new UsageError(`${name} takes a number above 0, not ${quoted(String(given))}`);
}
