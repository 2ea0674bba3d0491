/** Keeps the compiler from dropping reads whose only use is to fill the cache. */
const fetched = new Uint8Array(1);

/** Reads scattered short ranges in a loop with no branch to guess wrong, so that their cache misses overlap. */
export function fetchAhead(bytes: Uint8Array, starts: Int32Array, ends: Int32Array): void {
  let sum = 0;
  for (let row = 0; row < starts.length; row++) {
    sum ^= bytes[starts[row]] ^ bytes[starts[row] + ends[row] >>> 1] ^ bytes[ends[row] - 1];
  }
  fetched[0] = sum;
}

/** As `fetchAhead`, for the words from `offsets[row]` to `offsets[row + 1]`. */
export function fetchWordsAhead(words: Int32Array, offsets: Int32Array, rows: Int32Array): void {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum ^= words[offsets[rows[i]]] ^ words[offsets[rows[i] + 1] - 1];
  fetched[0] = sum;
}

/** As `fetchAhead`, for the `stride` floats that each id has. */
export function fetchStatesAhead(states: Float64Array, stride: number, ids: Int32Array): void {
  let sum = 0;
  for (let i = 0; i < ids.length; i++) sum += states[stride * ids[i]] + states[stride * ids[i] + stride - 1];
  fetched[0] = sum;
}
