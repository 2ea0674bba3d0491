/** Text that is made from cells spells numbers and dates as they do: `trim(x)` of `1.200` is 1200 wherever `x` is. */

import type { Batch } from "../record/batch.ts";
import { SpellingMix } from "../record/spelling-mix.ts";
import { PLAIN_SPELLING } from "../record/spelling.ts";
import type { SpelledCells } from "../record/storage.ts";
import type { Term } from "./term.ts";
import type { Texts } from "./vectors.ts";

/** In place of a column: text that the expression spells itself. */
const OWN = -1;

function writesMark({ constant }: Term): boolean {
  return typeof constant === "string" && /[.,]/.test(constant);
}

/** The sources of text that is one of `terms`, each whole. */
export function sourcesOfAny(terms: readonly Term[]): readonly number[] {
  const sourcesOf = (term: Term): readonly number[] =>
    term.constant !== undefined && !writesMark(term) ? [] : term.sources ?? [term.column ?? OWN];
  return [...new Set(terms.flatMap(sourcesOf))];
}

/** The sources of text that is put together from `terms`. Whoever writes a point or a comma has chosen a spelling. */
export function sourcesOfParts(terms: readonly Term[]): readonly number[] {
  return terms.some(writesMark) ? [OWN] : sourcesOfAny(terms);
}

export function spelledCells(term: Term, batch: Batch): SpelledCells {
  const mix = new SpellingMix();
  for (const source of sourcesOfAny([term])) {
    if (source === OWN) mix.addSpelling(PLAIN_SPELLING);
    else mix.add(batch.parts.columns[source]);
  }
  return { ...(term.run(batch) as Texts).cells(), spelling: mix.spelling };
}
