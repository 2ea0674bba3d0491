import type { Batch } from "tk";
import type { Key, Records } from "../../conventions/records.ts";
import { formatTime } from "../../conventions/time.ts";
import type { Triple } from "../_triple.ts";
import { VERTEX_WORDS } from "./camera.ts";
import type { Cursor, LayerUpdate, Picked } from "./protocol.ts";
import type { Source } from "./source.ts";
import { Store, type Traced } from "./store.ts";

const STYLE_FIELDS = ["id", "scalar", "r", "g", "b", "a", "block"];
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
  #spare: Store;
  #block?: bigint;
  #names: string[] = [];
  #keys: Key[] = [];
  #hasEnded = false;
  /** How many records had no finite position. */
  unplaced = 0;

  constructor(readonly source: Source, private readonly stage: Stage) {
    this.shown = this.#filling = new Store(source.size, source.shape.vertices);
    this.#spare = new Store(source.size, source.shape.vertices);
  }

  async read(records: Records): Promise<void> {
    const drawn = [...this.source.shape.fields, ...STYLE_FIELDS], labelAt = records.names.indexOf("label");
    // Other named columns are kept for clicks, where they are sure to be numbers.
    const isKept = (name: string, position: number): boolean =>
      drawn.includes(name) || (records.isBinary && name !== "" && records.field(position).type !== "string");
    const positions = records.positions().filter((position) => isKept(records.names[position], position));
    this.#names = positions.map((position) => records.names[position]);
    this.#keys = positions.map((position) => {
      const { type } = records.field(position);
      return { position, type: type === "time" || type === "int64" || type === "uint64" ? type : "float64" };
    });
    for await (const batch of records.stream) {
      const labels = labelAt < 0
        ? undefined
        : records.values(batch, [{ position: labelAt, type: "string" }]).strings(0);
      this.#add(records.values(batch, this.#keys), labels);
      this.stage.changed();
    }
    this.#finishBlock();
    this.#hasEnded = true;
    this.stage.changed();
  }

  #add(batch: Batch, labels?: readonly string[]): void {
    const values = this.#names.map((_, column) => {
      const { buffer, byteOffset } = batch.typed(column).values;
      return new BigInt64Array(buffer, byteOffset, batch.length);
    });
    const { words, isPlaced } = this.#trace(batch), traced: Traced = { words, values, labels };
    const blocks: BigInt64Array | undefined = values[this.#names.indexOf("block")];
    for (let from = 0, to = 1; from < batch.length; from = to++) {
      if (blocks && blocks[from] !== (this.#block ?? blocks[from])) this.#finishBlock();
      this.#block = blocks?.[from];
      while (to < batch.length && isPlaced[to] === isPlaced[from] && (!blocks || blocks[to] === blocks[from])) to++;
      if (isPlaced[from]) this.#filling.add(traced, from, to);
      else this.unplaced += to - from;
    }
  }

  #finishBlock(): void {
    const free = this.shown === this.#filling ? this.#spare : this.shown;
    [this.shown, this.#filling] = [this.#filling, free];
    free.clear();
  }

  #trace(batch: Batch): { words: Uint32Array; isPlaced: Uint8Array } {
    const { shape, colouring, hasAxisColours, length } = this.source;
    const column = (name: string): Float64Array | undefined =>
      this.#names.includes(name) ? batch.numbers(this.#names.indexOf(name)) : undefined;
    const zeros = new Float64Array(batch.length), columns = shape.fields.map((name) => column(name) ?? zeros);
    const colours = colouring(column, columns[2]), style = { length, named: columns.map((each) => each !== zeros) };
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

  /** What a page at `cursor` lacks. The words are lent. */
  updateFrom(cursor?: Cursor): { update: LayerUpdate; words: Uint32Array } {
    const { shape: { primitive, vertices }, title, weight, isHidden, label } = this.source, { shown } = this;
    const start = shown.start * vertices, end = shown.end * vertices, { generation } = shown;
    const from = cursor?.generation === generation && cursor.end >= start && cursor.end <= end ? cursor.end : start;
    const labels: [number, string][] = label && end > 0 ? [[end - vertices, label]] : [];
    for (let record = shown.labels.length - 1; record >= Math.max(shown.start, shown.end - MOST_LABELS); record--) {
      if (shown.labels[record]) labels.push([record * vertices, shown.labels[record]]);
    }
    const state = { hasEnded: this.#hasEnded, records: shown.end - shown.start, generation, start, from, end };
    return {
      update: { title, primitive, weight, isHidden, labels, ...state },
      words: shown.words.subarray(from * VERTEX_WORDS, end * VERTEX_WORDS),
    };
  }

  /** The fields of the record that one of `shown.vertices` belongs to. */
  valuesAt(vertex: number): Picked["values"] {
    const { start, values, labels } = this.shown, record = start + Math.floor(vertex / this.source.shape.vertices);
    const texts = this.#keys.map(({ type }, column): [string, string] => {
      const bits = values[column][record];
      const value = type === "float64"
        ? new Float64Array(values[column].buffer)[record]
        : type === "time"
        ? formatTime(bits)
        : type === "uint64"
        ? BigInt.asUintN(64, bits)
        : bits;
      return [this.#names[column], String(value)];
    });
    return labels.length > 0 ? [...texts, ["label", labels[record]]] : texts;
  }
}
