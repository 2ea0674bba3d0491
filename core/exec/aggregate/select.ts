/**
 * Moves the value that has the given place in sorted order to that place, with none greater before it and none less
 * after it. There may be no NaN.
 */
export function selectPlace(values: Float64Array, place: number): void {
  let start = 0, end = values.length;
  // An order that defeats the choice of pivot is sorted instead.
  for (let rounds = 2 * Math.log2(end) + 4; end - start > 8 && rounds > 0; rounds--) {
    const a = values[start], b = values[start + end >> 1], c = values[end - 1];
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    const less = partition(values, start, end, pivot, false);
    if (place < less) end = less;
    else if (less > start) start = less;
    else if (place < (start = partition(values, start, end, pivot, true))) return;
  }
  values.subarray(start, end).sort();
}

// HOT PATH, a few times per value. It has no branch to guess wrong. Tests compare the result with that of sorting.
function partition(values: Float64Array, start: number, end: number, pivot: number, takesEqual: boolean): number {
  for (let at = start; at < end; at++) {
    const value = values[at];
    values[at] = values[start];
    values[start] = value;
    start += takesEqual ? +(value <= pivot) : +(value < pivot);
  }
  return start;
}
