/** `--out-decimal`: numbers are written with another decimal mark, and all other text stays. */

import { type Cells, CellsBuilder } from "../base/cells.ts";
import { quoted } from "../base/errors.ts";
import type { BatchStream } from "../io/batch-stream.ts";
import { isUsualMarker } from "../values/missing.ts";
import { type DecimalMark, respellNumber, withoutUnit } from "../values/number-format.ts";
import type { Batch } from "../vector/batch.ts";

export interface Respelling {
  readonly mark: DecimalMark;
  /** Leaves alone all text that was read. */
  readonly resultsOnly?: boolean;
  /** The input may pause, and what has arrived must then come out. */
  readonly mayPause: boolean;
}

/** A column is judged by so many cells of the table, which are held meanwhile. */
const JUDGED_CELLS = 1_000_000, PAUSE_MS = 250;
const PLAIN_DECIMAL = /^-?(?:0|[1-9]\d*)\.\d+$/;

export function withDecimalMark<Stream extends BatchStream>(records: Stream, respelling: Respelling): Stream {
  return records.derive(records.schema, respelled(records, respelling));
}

async function* respelled(records: BatchStream, respelling: Respelling): AsyncGenerator<Batch, void> {
  const columns = records.schema.map((_, position) => new NumberColumn(position, respelling));
  const batches = records[Symbol.asyncIterator](), held: Batch[] = [];
  const judgedRows = Math.ceil(JUDGED_CELLS / columns.length);
  let next = batches.next(), rowCount = 0;
  try {
    // A failure is met again below, after the records before it.
    for (let got; rowCount < judgedRows && (got = await arrived(next, respelling.mayPause && held.length > 0));) {
      for (const column of columns) column.judge(got.slice(0, judgedRows - rowCount));
      held.push(got.keep());
      rowCount += got.length;
      next = batches.next();
      next.catch(() => {});
    }
    const all = records.derive(records.schema, rest(held, next, batches));
    yield* all.map(records.schema, (batch) => {
      const sources = columns.map((column) => column.respell(batch));
      return batch.reshape(batch.schema, sources);
    });
  } finally {
    // Not awaited: a source that is waiting for input ends only when that comes.
    batches.return().catch(() => {});
  }
}

type Next = Promise<IteratorResult<Batch, void>>;

async function arrived(next: Next, mayPause: boolean): Promise<Batch | void> {
  let timer;
  const pause = mayPause ? [new Promise<void>((resolve) => timer = setTimeout(resolve, PAUSE_MS))] : [];
  const batch = await Promise.race([next.then(({ value }) => value, () => {}), ...pause]);
  clearTimeout(timer);
  return batch;
}

async function* rest(held: Batch[], next: Next, batches: AsyncIterable<Batch>): AsyncGenerator<Batch, void> {
  yield* held.splice(0);
  const { value } = await next;
  if (!value) return;
  yield value;
  yield* batches;
}

class NumberColumn {
  #hasText = false;
  #hasChanged = false;

  constructor(private readonly position: number, private readonly respelling: Respelling) {}

  judge(batch: Batch): void {
    if (this.#isTyped(batch)) return;
    this.#hasText ||= batch.strings(this.position).some((text) => this.#respelled(text, batch) === undefined);
  }

  /** The column as `reshape` takes it. */
  respell(batch: Batch): number | Cells {
    const { position } = this, { type, format } = batch.parts.columns[position];
    const mayChange = type === "string" ? !this.respelling.resultsOnly || format.isPlain : type.startsWith("float");
    if (this.#hasText || !mayChange) return position;
    const cells = new CellsBuilder(batch.length);
    for (const [row, text] of batch.strings(position).entries()) {
      const spelled = this.#respelled(text, batch) ?? (this.#isTyped(batch) ? text : undefined);
      if (spelled === undefined && this.#hasChanged) {
        const message = `${quoted(text)} is no number, but --out-decimal has changed the cells before it as numbers`;
        throw batch.error(message, row, position, "Name it with --null if it stands for none, or mend it with `map`");
      }
      if (spelled === undefined) return (this.#hasText = true), position;
      this.#hasChanged ||= spelled !== text;
      cells.pushText(spelled);
    }
    return cells.finish();
  }

  #isTyped(batch: Batch): boolean {
    return batch.schema[this.position].type !== "string";
  }

  /** Undefined if the cell is neither a number nor missing. Marks between thousands go, as they would now mislead. */
  #respelled(text: string, batch: Batch): string | undefined {
    const { mark } = this.respelling, { decimal, nulls } = batch.parts.columns[this.position].format;
    if (/^(-?(0|[1-9]\d*)|\s*|[+-]?(nan|inf|infinity))$/i.test(text)) return text;
    if (nulls ? nulls.includes(text.trim()) : isUsualMarker(text)) return text;
    if (decimal === "." && PLAIN_DECIMAL.test(text)) return text.replace(".", mark);
    const digits = withoutUnit(text);
    if (/^\s*[+-]?0\d/.test(digits)) return undefined;
    const readable = ([decimal ?? ".", decimal ?? ","] as const).filter((own) =>
      respellNumber(digits, own) !== undefined
    );
    if (readable.length === 0 || readable[0] !== readable.at(-1) && /[.,]/.test(digits)) return undefined;
    if (readable[0] === mark) return text;
    return text.replace(/(?<=\d)[.,]|(?<!\p{L})[.,](?=\d)/gu, (found) => found === readable[0] ? mark : "");
  }
}
