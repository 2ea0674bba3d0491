import type { Primitive } from "./protocol.ts";

type Add = (x: number, y: number, z: number) => void;

/** How a record becomes vertices. */
export interface Shape {
  readonly primitive: Primitive;
  /** What it is made from. The third is a height. */
  readonly fields: readonly string[];
  /** Those that a source has unless it names its own, if not all. */
  readonly defaults?: readonly string[];
  readonly vertices: number;
  /** `values` has a number for each of `fields`. `named` says which of them the source has. */
  trace(values: Float64Array, add: Add, style: { length: number; named: readonly boolean[] }): void;
}

const SEGMENTS = 48;
const XYZ = ["x", "y", "z"], ANGLES = ["roll", "pitch", "yaw"];

function under(...parents: string[]): string[] {
  return parents.flatMap((parent) => (parent === "orientation" ? ANGLES : XYZ).map((name) => `${parent}/${name}`));
}

/** Joins the points of a record that `order` counts. */
function corners(primitive: Primitive, fields: string[], order: number[]): Shape {
  const trace: Shape["trace"] = (values, add) => {
    for (const corner of order) add(values[3 * corner], values[3 * corner + 1], values[3 * corner + 2]);
  };
  return { primitive, fields, vertices: order.length, trace };
}

/** Where the x, y and z axes point after a roll, a pitch and a yaw. */
function turnedAxes([roll, pitch, yaw]: Float64Array): number[][] {
  const [sr, sp, sy] = [roll, pitch, yaw].map(Math.sin), [cr, cp, cy] = [roll, pitch, yaw].map(Math.cos);
  return [
    [cy * cp, sy * cp, -sp],
    [cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr],
    [cy * sp * cr + sy * sr, sy * sp * cr - cy * sr, cp * cr],
  ];
}

/** The curve `centre + u cos a + v sin a`, for `a` from 0 to `sweep`. */
function curve(centre: ArrayLike<number>, u: number[], v: number[], sweep: number, add: Add): void {
  for (let end = 1; end <= 2 * SEGMENTS; end++) {
    const angle = (end >> 1) / SEGMENTS * sweep, cos = Math.cos(angle), sin = Math.sin(angle);
    add(centre[0] + u[0] * cos + v[0] * sin, centre[1] + u[1] * cos + v[1] * sin, centre[2] + u[2] * cos + v[2] * sin);
  }
}

const minus = (a: number[], b: number[]): number[] => a.map((part, at) => part - b[at]);
const times = (a: number[], factor: number): number[] => a.map((part) => part * factor);
const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: number[], b: number[]): number[] =>
  [1, 2, 0].map((at) => a[at] * b[(at + 1) % 3] - a[(at + 1) % 3] * b[at]);

function traceArc(values: Float64Array, add: Add, hasMiddle: boolean): void {
  let [begin, end, centre, middle] = [0, 3, 6, 9].map((at) => [...values.subarray(at, at + 3)]);
  const a = minus(begin, middle), b = minus(end, middle);
  const normal = hasMiddle ? cross(b, a) : cross(minus(begin, centre), minus(end, centre)), area = dot(normal, normal);
  if (area === 0) {
    // Points in a line fix no circle.
    for (let at = 0; at < 2 * SEGMENTS; at++) add(...(at % 2 ? end : begin) as Parameters<Add>);
    return;
  }
  if (hasMiddle) {
    centre = minus(middle, times(cross(minus(times(b, dot(a, a)), times(a, dot(b, b))), normal), 0.5 / area));
  }
  const u = minus(begin, centre), v = times(cross(normal, u), area ** -0.5), to = minus(end, centre);
  curve(centre, u, v, (Math.atan2(dot(to, v), dot(to, u)) + 2 * Math.PI) % (2 * Math.PI), add);
}

export const SHAPES: Readonly<Record<string, Shape>> = {
  point: corners("points", XYZ, [0]),
  label: { ...corners("points", XYZ, [0]), defaults: [...XYZ, "label"] },
  lines: corners("strip", XYZ, [0]),
  loop: corners("loop", XYZ, [0]),
  line: corners("lines", under("first", "second"), [0, 1]),
  triangle: corners("lines", under("corners[0]", "corners[1]", "corners[2]"), [0, 1, 1, 2, 2, 0]),
  extents: {
    primitive: "lines",
    fields: under("min", "max"),
    vertices: 24,
    trace(values, add): void {
      const corner = (bits: number): void =>
        add(values[bits & 1 ? 3 : 0], values[bits & 2 ? 4 : 1], values[bits & 4 ? 5 : 2]);
      for (let bits = 0; bits < 8; bits++) {
        for (let axis = 1; axis < 8; axis *= 2) if (!(bits & axis)) [bits, bits | axis].forEach(corner);
      }
    },
  },
  ellipse: {
    primitive: "lines",
    fields: [...under("centre", "orientation"), "major", "minor"],
    vertices: 2 * SEGMENTS,
    trace(values, add): void {
      const [x, y] = turnedAxes(values.subarray(3));
      curve(values, times(x, values[6]), times(y, values[7]), 2 * Math.PI, add);
    },
  },
  arc: {
    primitive: "lines",
    fields: under("begin", "end", "centre", "middle"),
    defaults: under("begin", "end"),
    vertices: 2 * SEGMENTS,
    trace: (values, add, { named }) => traceArc(values, add, named.includes(true, 9)),
  },
  axis: {
    primitive: "lines",
    fields: under("position", "orientation"),
    vertices: 6,
    trace(values, add, { length }): void {
      for (const [x, y, z] of turnedAxes(values.subarray(3))) {
        add(values[0], values[1], values[2]);
        add(values[0] + x * length, values[1] + y * length, values[2] + z * length);
      }
    },
  },
};

/** A name for each column. `min` stands for `min/x,min/y,min/z`, and `x` for `position/x` or `centre/x`. */
export function expandFields({ fields, defaults = fields }: Shape, given?: string): readonly string[] {
  if (!given) return defaults;
  return given.split(",").flatMap((typed) => {
    const name = typed.replace(/^center\b/, "centre");
    const found = fields.filter((field) =>
      field.startsWith(`${name}/`) || field.startsWith(`${name}[`) || field === `orientation/${name}` ||
      (fields.includes("orientation/yaw") && field.endsWith(`/${name}`))
    );
    return found.length > 0 ? found : [name];
  });
}
