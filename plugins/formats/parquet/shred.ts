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
}

/** One leaf of a column, given the column in each of several batches. */
export function shred(columns: readonly Stored[], { fields, places }: Leaf): Shredded {
  if (places.length === 0) return flat(columns as OwnedColumn[]);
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
  return {
    parts: columns.map((data) =>
      places.reduce((above, place) => (above as Branch).members[place], data) as OwnedColumn
    ),
    definitions: Uint8Array.from(definitions),
    repetitions: Uint8Array.from(repetitions),
    mostDefined: mostRepeated + fields.filter(({ required }) => !required).length,
    mostRepeated,
  };
}

function flat(parts: readonly OwnedColumn[]): Shredded {
  const definitions = new Uint8Array(parts.reduce((sum, part) => sum + lengthOf(part), 0)).fill(1);
  let start = 0;
  for (const part of parts) {
    for (let row = 0; part.nulls && row < part.nulls.length; row++) if (part.nulls[row]) definitions[start + row] = 0;
    start += lengthOf(part);
  }
  return { parts, definitions, repetitions: new Uint8Array(0), mostDefined: 1, mostRepeated: 0 };
}
