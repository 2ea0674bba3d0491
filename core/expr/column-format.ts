/** Text that is made from cells spells numbers and dates as they do: `trim(x)` of `1.200` is 1200 wherever `x` is. */

import type { Cells } from "../base/cells.ts";
import { changedFormat, type ColumnFormat, PLAIN_FORMAT } from "../values/column-format.ts";
import type { Batch } from "../vector/batch.ts";
import { MixedFormat } from "../vector/mixed-format.ts";
import type { Formatted } from "../vector/storage.ts";
import type { BoundExpression } from "./bound.ts";
import type { Texts } from "./vectors.ts";

/** In place of a column: text that the expression spells itself. */
const OWN = -1;

function writesMark({ constant }: BoundExpression): boolean {
  return typeof constant === "string" && /[.,]/.test(constant);
}

/** The sources of text that is one of `terms`, each whole. */
export function sourcesOfAny(terms: readonly BoundExpression[]): readonly number[] {
  const sourcesOf = (term: BoundExpression): readonly number[] =>
    term.constant !== undefined && !writesMark(term) ? [] : term.sources ?? [term.column ?? OWN];
  return [...new Set(terms.flatMap(sourcesOf))];
}

/** The sources of text that is put together from `terms`. Whoever writes a point or a comma has chosen a format. */
export function sourcesOfParts(terms: readonly BoundExpression[]): readonly number[] {
  return terms.some(writesMark) ? [OWN] : sourcesOfAny(terms);
}

export function formatOf(term: BoundExpression, batch: Batch): ColumnFormat | undefined {
  const mix = new MixedFormat();
  for (const source of sourcesOfAny([term])) {
    if (source === OWN) mix.addFormat(PLAIN_FORMAT);
    else mix.add(batch.parts.columns[source]);
  }
  return mix.format;
}

export function formattedCells(term: BoundExpression, batch: Batch): Cells & Formatted {
  const cells = (term.run(batch) as Texts).cells(), format = formatOf(term, batch);
  // What is cut from text may be anything.
  return { ...cells, format: format?.content === "text" ? changedFormat(format, { content: undefined }) : format };
}
