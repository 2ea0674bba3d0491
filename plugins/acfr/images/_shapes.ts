/** The rectangles, circles and labels that go with each frame, from its header or from a file of records. */

import { InputError, quoted, UsageError } from "tk";
import { type Key, type Layout, type Opener, openRecords } from "../conventions/records.ts";
import { integerProperty, LAYOUT_PROPERTIES, parseSpec } from "../conventions/spec.ts";
import type { Frame } from "./_frames.ts";
import type { Header } from "./_header.ts";

export const SHAPE_FIELDS = {
  rectangles: ["min/x", "min/y", "max/x", "max/y"],
  circles: ["centre/x", "centre/y", "radius"],
  labels: ["position/x", "position/y", "text"],
} as const;

export type Kind = keyof typeof SHAPE_FIELDS;

/** The values of a kind's fields. */
export interface Shape {
  readonly numbers: readonly number[];
  readonly text?: string;
}

export interface Style {
  readonly weight: number;
  /** Blue, green and red. */
  readonly colour: readonly number[];
  /** Whether positions are fractions of the image's size. */
  readonly normalized: boolean;
}

/** What an option such as `--rectangles` says. */
export interface ShapeSpec extends Style {
  readonly kind: Kind;
  /** The names of each shape's fields in the header. */
  readonly inHeader: readonly (readonly string[])[];
  readonly file?: string;
  readonly layout: Layout;
}

/** Asked once for each frame, in order. */
export type ShapeSource = (frame: Frame) => Promise<Shape[]>;

const PROPERTIES = ["size", "weight", "normalized", "color/r", "color/g", "color/b", ...LAYOUT_PROPERTIES] as const;
const MOST_IN_HEADER = 10_000;
/** As in OpenCV. */
const GREATEST_WEIGHT = 32767;

/** Reads `N,property,...`, `;size=N;property;...` or `FILE;property;...`. */
export function parseShapeSpec(kind: Kind, text: string): ShapeSpec {
  const separated = text.includes(";") ? text : text.replaceAll(",", ";");
  const { address, properties } = parseSpec(/^[^;]*=/.test(separated) ? `;${separated}` : separated, PROPERTIES);
  const isCount = /^\d+$/.test(address), size = integerProperty("size", isCount ? address : properties.size, 0) ?? 0;
  const weight = integerProperty("weight", properties.weight, 1) ?? 1;
  if (size > MOST_IN_HEADER) throw new UsageError(`A header holds at most ${MOST_IN_HEADER} ${kind}`);
  if (weight > GREATEST_WEIGHT) throw new UsageError(`weight is at most ${GREATEST_WEIGHT}`);
  return {
    kind,
    inHeader: Array.from({ length: size }, (_, at) => SHAPE_FIELDS[kind].map((name) => `${kind}[${at}]/${name}`)),
    file: isCount || address === "" || address === "-" ? undefined : address,
    layout: properties,
    weight,
    colour: (["color/b", "color/g", "color/r"] as const).map((name) => integerProperty(name, properties[name], 0) ?? 0),
    normalized: "normalized" in properties,
  };
}

/** Puts the fields that a name such as `rectangles` or `rectangles[0]/min` stands for in its place. */
export function expandFields(fields: string, leaves: readonly string[]): string {
  return fields.split(",").flatMap((name) => {
    const below = leaves.filter((leaf) => name !== "" && (leaf.startsWith(`${name}/`) || leaf.startsWith(`${name}[`)));
    if (below.length === 0 && Object.hasOwn(SHAPE_FIELDS, name)) {
      throw new UsageError(`The header has ${name}, but not how many`, { hint: `Say so, as in --${name} 2` });
    }
    return below.length > 0 ? below : [name];
  }).join();
}

function shapeOf(kind: Kind, values: readonly unknown[]): Shape {
  const numbers = (kind === "labels" ? values.slice(0, -1) : values).map(Number);
  if (numbers.every(Number.isFinite)) return { numbers, text: kind === "labels" ? String(values.at(-1)) : undefined };
  throw new InputError(`One of the ${kind} has a position that is not a number: ${numbers}`);
}

export async function openShapes(context: Opener, spec: ShapeSpec, header: Header | undefined): Promise<ShapeSource> {
  const { kind, inHeader, file } = spec, missing = inHeader.flat().find((name) => !header?.names.includes(name));
  if (missing) {
    throw new UsageError(`The header has no field ${quoted(missing)}`, {
      hint: `Describe it, as in --fields ${kind},t,rows,cols,type, with its types in --binary`,
    });
  }
  const fromFile = file === undefined ? undefined : await openShapeFile(context, spec, file);
  return async (frame) => [
    ...inHeader.map((names) => shapeOf(kind, names.map((name) => header!.get(frame.head!, name)))),
    ...await fromFile?.(frame) ?? [],
  ];
}

/** With `t`, a frame gets the records of its time. Otherwise it gets the next, or all until `index` counts down to 0. */
async function openShapeFile(context: Opener, { kind, layout }: ShapeSpec, file: string): Promise<ShapeSource> {
  const names = SHAPE_FIELDS[kind], fields = expandFields(layout.fields ?? ["t", "index", ...names].join(), names);
  const records = await openRecords(context, { ...layout, fields }, file);
  const isTimed = records.names.includes("t"), isIndexed = records.names.includes("index");
  const keys = [...names, ...isIndexed ? ["index"] : [], ...isTimed ? ["t"] : []].map((name): Key => ({
    position: records.require(name),
    type: name === "t" ? "time" : name === "text" ? "string" : "float64",
  }));
  async function* read(): AsyncGenerator<{ shape: Shape; time: bigint; isLast: boolean }, undefined> {
    for await (const batch of records.stream) {
      const columns = records.values(batch, keys);
      for (let row = 0; row < batch.length; row++) {
        const values = keys.map((_, column) => columns.value(column, row));
        const isLast = isIndexed ? values[names.length] === 0 : !isTimed;
        yield { shape: shapeOf(kind, values.slice(0, names.length)), time: values.at(-1) as bigint, isLast };
      }
    }
  }
  const all = read();
  let waiting: Awaited<ReturnType<typeof all.next>>["value"];
  return async ({ time }) => {
    const shapes: Shape[] = [];
    while ((waiting ??= (await all.next()).value) && !(isTimed && waiting.time > time)) {
      const record = waiting;
      waiting = undefined;
      if (isTimed && record.time !== time) continue;
      shapes.push(record.shape);
      if (record.isLast) break;
    }
    return shapes;
  };
}
