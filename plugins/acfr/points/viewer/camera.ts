/** How the scene is seen. The page, the snapshot and picking all use this, so they agree. */

type Vector = readonly [x: number, y: number, z: number];

/** Looks at `centre` from `distance` away. Angles are in radians, and `pitch` is the height over the ground. */
export interface Camera {
  readonly centre: Vector;
  readonly distance: number;
  readonly yaw: number;
  readonly pitch: number;
  readonly zIsUp: boolean;
  readonly orthographic: boolean;
}

export interface Sphere {
  readonly centre: Vector;
  readonly radius: number;
}

/** What the command line says of the whole scene. */
export interface View extends Partial<Sphere> {
  readonly zIsUp: boolean;
  readonly orthographic: boolean;
  /** As a vertex's colour. */
  readonly background: number;
}

/** A vertex is x, y and z as float32, then red, green, blue and alpha as bytes. */
export const VERTEX_WORDS = 4;
export const VERTEX_BYTES = 16;
/** Of half the vertical field of view. */
export const TANGENT = Math.tan(Math.PI / 8);
const MOST_SAMPLES = 4096, GRID_COLOUR = 0x50808080;

/** A sphere round the vertices. Of many, it leaves out the furthest hundredths, so that strays do not shrink the rest. */
export function sphereRound(vertices: Float32Array): Sphere | undefined {
  const count = vertices.length / VERTEX_WORDS, samples = Math.min(count, MOST_SAMPLES);
  if (count === 0) return undefined;
  const strays = count > MOST_SAMPLES ? samples >> 6 : 0;
  const spans = [0, 1, 2].map((axis) => {
    // Stepping by the golden ratio cannot fall in with the period of a scanner's lasers.
    const index = (at: number): number => count > samples ? Math.floor(at * 0.6180339887 % 1 * count) : at;
    const values = Float32Array.from({ length: samples }, (_, at) => vertices[index(at) * VERTEX_WORDS + axis]).sort();
    return [values[strays], values[samples - 1 - strays]];
  });
  const [x, y, z] = spans.map(([least, most]) => (least + most) / 2);
  return { centre: [x, y, z], radius: Math.hypot(...spans.map(([least, most]) => most - least)) / 2 || 1 };
}

export function sphereRoundBoth(a: Sphere, b: Sphere): Sphere {
  const apart = Math.hypot(...a.centre.map((part, axis) => part - b.centre[axis]));
  if (apart <= Math.abs(a.radius - b.radius)) return a.radius > b.radius ? a : b;
  const radius = (apart + a.radius + b.radius) / 2, share = (radius - a.radius) / apart;
  const [x, y, z] = a.centre.map((part, axis) => part + (b.centre[axis] - part) * share);
  return { centre: [x, y, z], radius };
}

/** The first view: of what the command line says, or else of `sphere`. */
export function cameraFor(view: View, sphere: Sphere = { centre: [0, 0, 0], radius: 10 }): Camera {
  const { zIsUp, orthographic, centre = sphere.centre, radius = sphere.radius } = view;
  return { centre, distance: 1.05 * radius / TANGENT, yaw: 0.5, pitch: 0.6, zIsUp, orthographic };
}

/** The camera's own directions in the scene. */
export function axesOf({ yaw, pitch, zIsUp }: Camera): { right: Vector; up: Vector; ahead: Vector } {
  const { sin, cos } = Math;
  // Half a turn about the line x = y puts z down, and keeps the frame right-handed.
  const turned = (x: number, y: number, z: number): Vector => zIsUp ? [x, y, z] : [y, x, -z];
  return {
    right: turned(cos(yaw), -sin(yaw), 0),
    up: turned(sin(yaw) * sin(pitch), cos(yaw) * sin(pitch), cos(pitch)),
    ahead: turned(sin(yaw) * cos(pitch), cos(yaw) * cos(pitch), -sin(pitch)),
  };
}

/** From the scene to OpenGL's clip space, column by column. */
export function matrixOf(camera: Camera, aspect: number): number[] {
  const { centre, distance, orthographic } = camera, { right, up, ahead } = axesOf(camera);
  const row = (axis: Vector, scale: number, shift = 0): number[] => [
    ...axis.map((part) => part * scale),
    shift - scale * axis.reduce((sum, part, at) => sum + part * centre[at], 0),
  ];
  const zoom = Math.min(aspect, 1) / TANGENT, near = distance / 100, far = distance * 1000;
  const stretch = (far + near) / (far - near);
  const rows = [
    row(right, zoom / aspect),
    row(up, zoom),
    orthographic ? row(ahead, 1 / 1000) : row(ahead, stretch, stretch * distance - 2 * far * near / (far - near)),
    row(ahead, orthographic ? 0 : 1, distance),
  ];
  return [0, 1, 2, 3].flatMap((column) => rows.map((items) => items[column]));
}

/** Puts a vertex's place in clip space into `into`. */
export function project(matrix: number[], vertices: Float32Array, vertex: number, into: Float64Array): void {
  const at = vertex * VERTEX_WORDS, x = vertices[at], y = vertices[at + 1], z = vertices[at + 2];
  for (let row = 0; row < 4; row++) {
    into[row] = matrix[row] * x + matrix[4 + row] * y + matrix[8 + row] * z + matrix[12 + row];
  }
}

/** Lines a round `step` apart on the plane z = 0, under the middle of the view. */
export function gridFor({ centre, distance }: Camera, origin: Vector): { vertices: Float32Array; step: number } {
  const reach = distance * TANGENT, power = 10 ** Math.floor(Math.log10(reach / 3));
  const step = power * [5, 2, 1, 0.5].find((factor) => power * factor <= reach / 3)!, half = Math.ceil(reach / step);
  const [x, y] = [0, 1].map((axis) => Math.round((centre[axis] + origin[axis]) / step) * step - origin[axis]);
  const ends: number[] = [],
    add = (i: number, j: number): number => ends.push(x + i * step, y + j * step, -origin[2], 0);
  for (let line = -half; line <= half; line++) {
    for (const end of [-half, half]) add(line, end);
    for (const end of [-half, half]) add(end, line);
  }
  const vertices = new Float32Array(ends), colours = new Uint32Array(vertices.buffer);
  for (let at = 3; at < colours.length; at += VERTEX_WORDS) colours[at] = GRID_COLOUR;
  return { vertices, step };
}
