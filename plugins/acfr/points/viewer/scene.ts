import { bytesOf } from "tk/internal";
import { concatenate } from "../../conventions/bytes.ts";
import type { Triple } from "../_triple.ts";
import { matrixOf, project, VERTEX_BYTES, type View } from "./camera.ts";
import { Layer, type Stage } from "./layer.ts";
import type { PickReply, PickRequest, SceneRequest, Update } from "./protocol.ts";
import type { Source } from "./source.ts";
import type { Store } from "./store.ts";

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

  updateFor({ cursors, pinned }: SceneRequest): Uint8Array<ArrayBuffer> {
    const parts = this.layers.map((layer, at) => layer.updateFrom(cursors[at], pinned?.[at] ?? undefined));
    const layers = parts.map(({ update }) => update);
    const update: Update = { version: this.#version, view: this.view, origin: this.origin, layers };
    const header = new TextEncoder().encode(`${JSON.stringify(update)}\n`);
    return concatenate([header, ...parts.map(({ words }) => bytesOf(words))]);
  }

  /** The vertex nearest to a click, among those that the page drew; of those as near, the one in front. */
  pick({ camera, width, height, x, y, shown }: PickRequest): PickReply {
    const matrix = matrixOf(camera, width / height), clip = new Float64Array(4);
    let best: { layer: Layer; store: Store; vertex: number } | undefined, least = Infinity;
    for (const [at, layer] of this.layers.entries()) {
      const drawn = shown[at];
      if (!drawn || drawn.end === 0) continue;
      const store = layer.storeOf(drawn.generation), radius = layer.source.weight / 2;
      if (!store) return "gone";
      const vertices = new Float32Array(store.words.buffer);
      const end = Math.min(drawn.end, store.end * layer.source.shape.vertices);
      for (let vertex = Math.max(0, drawn.start); vertex < end; vertex++) {
        project(matrix, vertices, vertex, clip);
        const w = clip[3], dx = (1 + clip[0] / w) * width / 2 - x, dy = (1 - clip[1] / w) * height / 2 - y;
        const away = Math.max(0, Math.floor(Math.sqrt(dx * dx + dy * dy) - radius)), rank = away + clip[2] / w / 2;
        if (Math.abs(clip[2]) <= w && away <= REACH_PIXELS && rank < least) {
          [best, least] = [{ layer, store, vertex }, rank];
        }
      }
    }
    if (!best) return null;
    const { layer, store, vertex } = best, position = new Float32Array(store.words.buffer, vertex * VERTEX_BYTES, 3);
    return { title: layer.source.title, position: [...position] as Triple, values: layer.valuesAt(store, vertex) };
  }
}
