import { Batch, createKeyTable, type KeyTable, type Schema } from "tk";

/** What tells voxels apart: their index, and which run of equal blocks they are in. */
const VOXEL_KEY: Schema = ["i", "j", "k", "run"].map((name) => ({ name, type: "int32" }));
const KEY_COLUMNS = [0, 1, 2, 3];
/** A voxel's numbers: its key, its block, the sums of x, y and z, and its count. */
const BLOCK = 4, SUMS = 5, COUNT = 8, WIDTH = 9;

/** The points seen so far, summed by voxel. */
export class Voxels {
  #numbers = new Float64Array(16 * WIDTH);

  private constructor(private readonly table: KeyTable) {}

  static async create(): Promise<Voxels> {
    return new Voxels(await createKeyTable(VOXEL_KEY.map(({ type }) => type)));
  }

  /** Adds the rows from `start` to `end` of the columns of `VOXEL_KEY`, and of x, y, z and block. */
  add(keys: Int32Array[], [x, y, z, block]: Float64Array[], start: number, end: number): void {
    const ids = this.table.intern(Batch.of(VOXEL_KEY, keys.map((key) => key.subarray(start, end))), KEY_COLUMNS);
    if (this.table.size * WIDTH > this.#numbers.length) {
      const larger = new Float64Array(2 * this.table.size * WIDTH);
      larger.set(this.#numbers);
      this.#numbers = larger;
    }
    const numbers = this.#numbers;
    for (let row = start; row < end; row++) {
      const at = ids[row - start] * WIDTH;
      if (numbers[at + COUNT]++ === 0) {
        for (let part = 0; part < keys.length; part++) numbers[at + part] = keys[part][row];
        numbers[at + BLOCK] = block[row];
      }
      numbers[at + SUMS] += x[row];
      numbers[at + SUMS + 1] += y[row];
      numbers[at + SUMS + 2] += z[row];
    }
  }

  /** Index, mean, count and block, in first-seen order. Mean and count take in the voxels up to `radius` away. */
  *finish(schema: Schema, radius: number): Generator<Batch, void> {
    const rowsPerBatch = 8192;
    for (let first = 0; first < this.table.size; first += rowsPerBatch) {
      const length = Math.min(rowsPerBatch, this.table.size - first);
      const column = (part: number): Float64Array => {
        const values = new Float64Array(length);
        for (let row = 0; row < length; row++) values[row] = this.#numbers[(first + row) * WIDTH + part];
        return values;
      };
      const keys = KEY_COLUMNS.map((part) => new Int32Array(column(part)));
      const totals = [SUMS, SUMS + 1, SUMS + 2, COUNT].map(column), counts = totals[3];
      if (radius > 0) this.#addNeighbours(keys, totals, radius);
      const means = totals.slice(0, 3).map((sums) => sums.map((sum, row) => sum / counts[row]));
      const columns = [...keys.slice(0, 3), ...means, new Uint32Array(counts), new Uint32Array(column(BLOCK))];
      yield Batch.of(schema, columns.slice(0, schema.length));
    }
  }

  #addNeighbours(keys: Int32Array[], totals: Float64Array[], radius: number): void {
    const side = 2 * radius + 1;
    for (let cell = 0; cell < side ** 3; cell++) {
      const offset = [0, 1, 2].map((axis) => Math.floor(cell / side ** axis) % side - radius);
      if (offset.every((step) => step === 0)) continue;
      const moved = keys.map((key, part) => part < 3 ? key.map((index) => index + offset[part]) : key);
      this.table.find(Batch.of(VOXEL_KEY, moved), KEY_COLUMNS).forEach((id, row) => {
        for (let part = 0; id >= 0 && part < 4; part++) totals[part][row] += this.#numbers[id * WIDTH + SUMS + part];
      });
    }
  }
}
