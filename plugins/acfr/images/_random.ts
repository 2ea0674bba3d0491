/** Numbers from 0 up to 1, the same for the same seed. It is SplitMix32: a counter, well stirred. */
export function createRandom(seed?: number): () => number {
  if (seed === undefined) return Math.random;
  let state = stir(seed | 0) ^ Math.floor(seed / 2 ** 32);
  return () => (stir(state = state + 0x9e3779b9 | 0) >>> 0) / 2 ** 32;
}

function stir(word: number): number {
  word = Math.imul(word ^ word >>> 16, 0x21f0aaad);
  word = Math.imul(word ^ word >>> 15, 0x735a2d97);
  return word ^ word >>> 15;
}
