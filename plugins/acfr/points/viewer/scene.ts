import { bytesOf } from "tk/internal";
import { concatenate } from "../../conventions/bytes.ts";
import type { Triple } from "../_triple.ts";
import { matrixOf, project, VERTEX_WORDS, type View } from "./camera.ts";
import { Layer, type Stage } from "./layer.ts";
import type { Picked, PickRequest, SceneRequest, Update } from "./protocol.ts";
import type { Source } from "./source.ts";

/** How far a click may be from a vertex. */
const REACH_PIXELS = 12;
/** Up to this far from 0, a float32 is good to a tenth of a millimetre. */
const ORIGIN_STEP = 1000;

/** All that is shown. Reading changes it, and never waits for whoever looks. */
export class Scene implements Stage {
  readonly layers: Layer[];
  #origin?: Triple;
  #version = 0;
  readonly #waiting = new Set<() => void>();

  constructor(sources: readonly Source[], private readonly given: View) {
    this.layers = sources.map((source) => new Layer(source, this));
  }

  get origin(): Triple {
    return this.#origin ?? [0, 0, 0];
  }

  /** With its centre counted from `origin`. */
  get view(): View {
    return { ...this.given, centre: this.given.centre?.map((part, axis) => part - this.origin[axis]) as Triple };
  }

  originNear(position: Triple): Triple {
    return this.#origin ??= position.map((part) => Math.round(part / ORIGIN_STEP) * ORIGIN_STEP) as Triple;
  }

  changed(): void {
    this.#version++;
    for (const wake of this.#waiting) wake();
  }

  /** Settles once the scene is not at `version`, or after `patienceMs`. */
  async changeFrom(version: number, patienceMs: number): Promise<void> {
    if (version !== this.#version) return;
    const { promise, resolve } = Promise.withResolvers<void>(), timer = setTimeout(resolve, patienceMs);
    this.#waiting.add(resolve);
    await promise;
    this.#waiting.delete(resolve);
    clearTimeout(timer);
  }

  updateFor({ cursors }: SceneRequest): Uint8Array<ArrayBuffer> {
    const parts = this.layers.map((layer, at) => layer.updateFrom(cursors[at]));
    const layers = parts.map(({ update }) => update);
    const update: Update = { version: this.#version, view: this.view, origin: this.origin, layers };
    const header = new TextEncoder().encode(`${JSON.stringify(update)}\n`);
    return concatenate([header, ...parts.map(({ words }) => bytesOf(words))]);
  }

  /** The vertex nearest to a click; of those as near, the one in front. */
  pick({ camera, width, height, x, y, shown }: PickRequest): Picked | undefined {
    const matrix = matrixOf(camera, width / height), clip = new Float64Array(4);
    let best: { layer: Layer; vertex: number } | undefined, least = Infinity;
    for (const layer of this.layers.filter((_, at) => shown[at])) {
      const { vertices } = layer.shown, radius = layer.source.weight / 2;
      for (let vertex = 0; vertex < vertices.length / VERTEX_WORDS; vertex++) {
        project(matrix, vertices, vertex, clip);
        const w = clip[3], dx = (1 + clip[0] / w) * width / 2 - x, dy = (1 - clip[1] / w) * height / 2 - y;
        const away = Math.max(0, Math.floor(Math.sqrt(dx * dx + dy * dy) - radius)), rank = away + clip[2] / w / 2;
        if (Math.abs(clip[2]) <= w && away <= REACH_PIXELS && rank < least) [best, least] = [{ layer, vertex }, rank];
      }
    }
    if (!best) return undefined;
    const { layer, vertex } = best, position = [...layer.shown.vertices.subarray(vertex * VERTEX_WORDS).subarray(0, 3)];
    return { title: layer.source.title, position: position as Triple, values: layer.valuesAt(vertex) };
  }
}
