import type { Batch } from "tk";
import { formatTime } from "../../conventions/time.ts";
import type { Triple } from "../_triple.ts";
import { VERTEX_WORDS } from "./camera.ts";
import { keyOf } from "./colours.ts";
import { BlockHistory } from "./history.ts";
import type { Cursor, LayerUpdate, Picked } from "./protocol.ts";
import type { Fields, SourceReader } from "./reader.ts";
import type { Source } from "./source.ts";
import { Store, type Traced } from "./store.ts";

const AXIS_COLOURS = [0xff0000ff, 0xff00ff00, 0xffff0000];
const MOST_LABELS = 500;

/** What a layer needs of its scene. */
export interface Stage {
  /** Taken from every position. The first to be shown sets it. */
  originNear(position: Triple): Triple;
  changed(): void;
}

/** One source's part of the scene. */
export class Layer {
  /** The last block that was finished, or until there is one, the first so far. */
  shown: Store;
  #filling: Store;
  readonly #history: BlockHistory;
  #block?: bigint;
  #reader?: SourceReader;
  #hasEnded = false;
  /** How many records had no finite position. */
  unplaced = 0;

  constructor(readonly source: Source, private readonly stage: Stage) {
    this.shown = this.#filling = new Store(source.size, source.shape.vertices);
    this.#history = new BlockHistory(source.size);
  }

  async read(reader: SourceReader): Promise<void> {
    this.#reader = reader;
    for await (const fields of reader) {
      if (fields.values.length > 0) this.#add(fields, reader);
      this.stage.changed();
    }
    this.#finishBlock();
    this.#hasEnded = true;
    this.stage.changed();
  }

  #add({ values: batch, texts }: Fields, reader: SourceReader): void {
    const values = reader.names.map((_, column) => {
      const { buffer, byteOffset } = batch.typed(column).values;
      return new BigInt64Array(buffer, byteOffset, batch.length);
    });
    const { words, isPlaced } = this.#trace(batch, reader), traced: Traced = { words, values, texts };
    const blocks = reader.drawn.includes("block") ? values[reader.names.indexOf("block")] : undefined;
    for (let from = 0, to = 1; from < batch.length; from = to++) {
      if (blocks && blocks[from] !== (this.#block ?? blocks[from])) this.#finishBlock();
      this.#block = blocks?.[from];
      while (to < batch.length && isPlaced[to] === isPlaced[from] && (!blocks || blocks[to] === blocks[from])) to++;
      if (isPlaced[from]) this.#filling.add(traced, from, to);
      else this.unplaced += to - from;
    }
  }

  #finishBlock(): void {
    const { size, shape } = this.source;
    this.shown = this.#filling;
    this.#filling = this.#history.add(this.shown) ?? new Store(size, shape.vertices);
    this.#filling.clear();
  }

  /** The store whose vertices are numbered as in `generation`, if it is still held. */
  storeOf(generation?: number): Store | undefined {
    return [this.shown, ...this.#history.blocks].find((store) => store.generation === generation);
  }

  #trace(batch: Batch, { names, drawn }: SourceReader): { words: Uint32Array; isPlaced: Uint8Array } {
    const { shape, colouring, hasAxisColours, length } = this.source;
    const column = (name: string): Float64Array | undefined =>
      drawn.includes(name) ? batch.numbers(names.indexOf(name)) : undefined;
    const zeros = new Float64Array(batch.length), columns = shape.fields.map((name) => column(name) ?? zeros);
    const colours = colouring.paint(column, columns[2]),
      style = { length, named: columns.map((each) => each !== zeros) };
    const words = new Uint32Array(batch.length * shape.vertices * VERTEX_WORDS),
      floats = new Float32Array(words.buffer);
    const values = new Float64Array(columns.length), isPlaced = new Uint8Array(batch.length).fill(1);
    let row = 0, at = 0, origin: Triple | undefined;
    // HOT PATH, once per vertex.
    const add = (x: number, y: number, z: number): void => {
      if (Number.isFinite(Math.fround(Math.abs(x) + Math.abs(y) + Math.abs(z)))) {
        origin ??= this.stage.originNear([x, y, z]);
        floats[at] = x - origin[0];
        floats[at + 1] = y - origin[1];
        floats[at + 2] = z - origin[2];
        words[at + 3] = hasAxisColours ? AXIS_COLOURS[(at / VERTEX_WORDS >> 1) % 3] : colours[row];
      } else isPlaced[row] = 0;
      at += VERTEX_WORDS;
    };
    for (; row < batch.length; row++) {
      for (let field = 0; field < values.length; field++) values[field] = columns[field][row];
      shape.trace(values, add, style);
    }
    return { words, isPlaced };
  }

  /** What a page at `cursor` lacks, of the latest block or the `pinned` one. The words are borrowed. */
  updateFrom(cursor?: Cursor, pinned?: number): { update: LayerUpdate; words: Uint32Array } {
    const { shape: { primitive, vertices }, title, weight, isHidden, label, colouring, hasAxisColours } = this.source;
    const shown = this.storeOf(this.#history.pinned = pinned) ?? this.shown, reader = this.#reader;
    const texts = shown.texts[reader?.textNames.indexOf("label") ?? -1] ?? [];
    const start = shown.start * vertices, end = shown.end * vertices, { generation } = shown;
    const from = cursor?.generation === generation && cursor.end >= start && cursor.end <= end ? cursor.end : start;
    const labels: [number, string][] = label && end > 0 ? [[end - vertices, label]] : [];
    for (let record = texts.length - 1; record >= Math.max(shown.start, shown.end - MOST_LABELS); record--) {
      if (texts[record]) labels.push([record * vertices, texts[record]]);
    }
    const key = hasAxisColours ? keyOf("x, y, z", ["red", "green", "blue"]) : colouring.keyFor(reader?.drawn ?? []);
    const blocks = this.#history.blocks.map(({ generation }) => generation), skipped = reader?.skipped ?? 0;
    const state = { hasEnded: this.#hasEnded, records: shown.end - shown.start, generation, start, from, end };
    return {
      update: { title, primitive, weight, isHidden, labels, key, blocks, skipped, ...state },
      words: shown.words.subarray(from * VERTEX_WORDS, end * VERTEX_WORDS),
    };
  }

  /** The named fields of the record that a vertex belongs to, in the order of the input. */
  valuesAt({ values, texts }: Store, vertex: number): Picked["values"] {
    const { keys, names, textNames, columnNames } = this.#reader!;
    const record = Math.floor(vertex / this.source.shape.vertices);
    const numbers = keys.map(({ type }, column): [string, string] => {
      const bits = values[column][record];
      const value = type === "float64"
        ? new Float64Array(values[column].buffer)[record]
        : type === "time"
        ? formatTime(bits)
        : type === "uint64"
        ? BigInt.asUintN(64, bits)
        : bits;
      return [names[column], String(value)];
    });
    return [...numbers, ...textNames.map((name, column): [string, string] => [name, texts[column][record]])]
      .sort(([a], [b]) => columnNames.indexOf(a) - columnNames.indexOf(b));
  }
}
