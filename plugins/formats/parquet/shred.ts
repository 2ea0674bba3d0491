/** Takes lists, maps and structures apart into the levels of their leaves: the inverse of assemble.ts. */

import { isNested } from "../shared/logical.ts";
import { type Branch, lengthOf, type OwnedColumn, type Stored } from "../shared/stored.ts";
import type { Leaf } from "./schema.ts";

export interface Shredded {
  /** The leaf's values, and nulls, in each batch. */
  readonly parts: readonly OwnedColumn[];
  readonly definitions: Uint8Array;
  readonly repetitions: Uint8Array;
  readonly mostDefined: number;
  readonly mostRepeated: number;
  /** How many places have a value. */
  readonly present: number;
}

/** One leaf of a column, given the column in each of several batches. */
export function shred(columns: readonly Stored[], { fields, places }: Leaf): Shredded {
  if (places.length === 0) {
    const levels = flatLevels(columns.map((part) => ({ length: lengthOf(part), nulls: part.nulls })));
    return { ...levels, parts: columns as OwnedColumn[] };
  }
  const definitions: number[] = [], repetitions: number[] = [];

  /** `lists` is how many repeated fields lie above `data`. */
  function visit(data: Stored, depth: number, at: number, defined: number, repeated: number, lists: number): void {
    if (!data.nulls?.[at]) {
      if (!fields[depth].required) defined++;
      if ("members" in data) {
        const { offsets } = data, member = data.members[places[depth]];
        if (!offsets) return visit(member, depth + 1, at, defined, repeated, lists);
        for (let item = offsets[at]; item < offsets[at + 1]; item++) {
          visit(member, depth + 1, item, defined + 1, item === offsets[at] ? repeated : lists + 1, lists + 1);
        }
        if (offsets[at] < offsets[at + 1]) return;
      }
    }
    definitions.push(defined);
    repetitions.push(repeated);
  }

  for (const data of columns) for (let row = 0; row < lengthOf(data); row++) visit(data, 0, row, 0, 0, 0);
  const mostRepeated = fields.filter(({ logical }) => isNested(logical) && logical.kind !== "struct").length;
  const mostDefined = mostRepeated + fields.filter(({ required }) => !required).length;
  return {
    parts: columns.map((data) =>
      places.reduce((above, place) => (above as Branch).members[place], data) as OwnedColumn
    ),
    definitions: Uint8Array.from(definitions),
    repetitions: Uint8Array.from(repetitions),
    mostDefined,
    mostRepeated,
    present: definitions.reduce((sum, level) => sum + Number(level === mostDefined), 0),
  };
}

/** The levels of a column that is not nested, given the nulls of each batch. */
export function flatLevels(parts: readonly { length: number; nulls?: Uint8Array }[]): Omit<Shredded, "parts"> {
  const definitions = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0)).fill(1);
  let start = 0, present = definitions.length;
  for (const { length, nulls } of parts) {
    for (let row = 0; nulls && row < length; row++) {
      if (!nulls[row]) continue;
      definitions[start + row] = 0;
      present--;
    }
    start += length;
  }
  return { definitions, repetitions: new Uint8Array(0), mostDefined: 1, mostRepeated: 0, present };
}
