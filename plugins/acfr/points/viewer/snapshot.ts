import { encode } from "fast-png";
import { cameraFor, gridFor, matrixOf, project, sphereRound, VERTEX_WORDS } from "./camera.ts";
import type { Primitive } from "./protocol.ts";
import type { Scene } from "./scene.ts";

/** The page's first view as a PNG file, without its text. */
export function snapshotOf(scene: Scene, width: number, height: number): Uint8Array {
  const spheres = scene.layers.map(({ shown }) => sphereRound(shown.vertices));
  const camera = cameraFor(scene.view, spheres.find(Boolean));
  const picture = new Picture(width, height, matrixOf(camera, width / height), scene.view.background);
  picture.draw(gridFor(camera, scene.origin).vertices, "lines", 1);
  picture.forgetDepths();
  for (const { shown, source } of scene.layers) {
    if (!source.isHidden) picture.draw(shown.vertices, source.shape.primitive, source.weight);
  }
  return encode({ width, height, data: picture.pixels, channels: 3 }, { zlib: { level: 6 } });
}

class Picture {
  readonly pixels: Uint8Array;
  readonly #depths: Float32Array;
  readonly #from = new Float64Array(4);
  readonly #to = new Float64Array(4);

  constructor(readonly width: number, readonly height: number, readonly matrix: number[], background: number) {
    this.pixels = new Uint8Array(3 * width * height).map((_, at) => background >> at % 3 * 8);
    this.#depths = new Float32Array(width * height).fill(Infinity);
  }

  forgetDepths(): void {
    this.#depths.fill(Infinity);
  }

  draw(vertices: Float32Array, primitive: Primitive, weight: number): void {
    const count = vertices.length / VERTEX_WORDS, side = Math.max(1, Math.round(weight)), from = this.#from;
    const words = new Uint32Array(vertices.buffer, vertices.byteOffset, vertices.length);
    const end = primitive === "strip" ? count - 1 : count;
    for (let vertex = 0; vertex < end; vertex += primitive === "lines" ? 2 : 1) {
      const colour = words[vertex * VERTEX_WORDS + 3];
      project(this.matrix, vertices, vertex, from);
      if (primitive !== "points") {
        project(this.matrix, vertices, (vertex + 1) % count, this.#to);
        this.#line(colour, side);
      } else if (Math.abs(from[2]) <= from[3]) {
        this.#dot(from[0] / from[3], from[1] / from[3], from[2] / from[3], colour, side);
      }
    }
  }

  #line(colour: number, side: number): void {
    const from = this.#from, to = this.#to;
    // Cut to the six faces of the view first, so that the work is bounded by the picture's size.
    let enters = 0, leaves = 1;
    for (let face = 0; face < 6; face++) {
      const sign = face % 2 ? 1 : -1, a = from[3] + sign * from[face >> 1], b = to[3] + sign * to[face >> 1];
      if (a < 0 && b < 0) return;
      if (a < 0) enters = Math.max(enters, a / (a - b));
      if (b < 0) leaves = Math.min(leaves, a / (a - b));
    }
    if (enters > leaves) return;
    const [[x, y, z], [toX, toY, toZ]] = [enters, leaves].map((share) => {
      const part = (axis: number): number => from[axis] + (to[axis] - from[axis]) * share;
      return [part(0) / part(3), part(1) / part(3), part(2) / part(3)];
    });
    const reach = Math.max(Math.abs(toX - x) * this.width, Math.abs(toY - y) * this.height) / 2;
    const steps = Math.min(Math.ceil(reach) || 1, this.width + this.height);
    for (let step = 0; step <= steps; step++) {
      const share = step / steps;
      this.#dot(x + (toX - x) * share, y + (toY - y) * share, z + (toZ - z) * share, colour, side);
    }
  }

  /** A square of `side` pixels at a place from -1 to 1. */
  #dot(x: number, y: number, depth: number, colour: number, side: number): void {
    const { width, height, pixels } = this, alpha = (colour >>> 24) / 255;
    const left = Math.round(((1 + x) * width - side) / 2), top = Math.round(((1 - y) * height - side) / 2);
    for (let row = Math.max(top, 0); row < Math.min(top + side, height); row++) {
      for (let at = row * width + Math.max(left, 0); at < row * width + Math.min(left + side, width); at++) {
        if (alpha === 0 || Math.fround(depth) > this.#depths[at]) continue;
        this.#depths[at] = depth;
        for (let channel = 0; channel < 3; channel++) {
          pixels[3 * at + channel] += Math.round(((colour >> 8 * channel & 255) - pixels[3 * at + channel]) * alpha);
        }
      }
    }
  }
}
