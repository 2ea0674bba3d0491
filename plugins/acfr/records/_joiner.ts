import type { Batch, InputError } from "tk";
import type { Held } from "./_holding.ts";
import { type Matches, type Matching, Page } from "./_join-page.ts";
import type { Piece } from "./_keys.ts";

export interface JoinRules extends Matching {
  readonly unique: boolean;
  readonly firstMatching: boolean;
  /** Whether it is an error for a record to match nothing, and with `unique` to match a repeated key. */
  readonly mustMatch: boolean;
  readonly mustBeUnique: boolean;
}

/** Records with the groups of `page` that match them. */
export interface Matched extends Matches {
  readonly batch: Batch;
  readonly page: Page;
}

const PAIRS_PER_BATCH = 4096;

/** Matches the records of a stream against a filter, a page of the filter's blocks at a time. */
export class Joiner {
  #page?: Page;
  /** The first of the page's blocks that the input has not reached. */
  #nextBlock = 0;
  #inputOrdinal = -1;
  /** The filter's block for the input's current one, or -1 if it has none. */
  #filterOrdinal = -1;
  #usedGroups = new Set<number>();
  /** The initial state was the first to be numbered. */
  #state = 0;

  constructor(
    private readonly filter: AsyncIterator<Piece | undefined, void>,
    private readonly held: Held,
    private readonly rules: JoinRules,
  ) {}

  /** The records before one that breaks a rule come out before its error. */
  async *match({ batch, keys, ordinals, blocks }: Piece): AsyncGenerator<Matched, void> {
    const paired = new Float64Array(batch.length);
    for (let start = 0, end = 0; start < batch.length; start = end) {
      const page = this.#page ??= await this.#readPage();
      for (; end < batch.length && this.#pair(page, ordinals[end], blocks[end]); end++) {
        paired[end] = this.#filterOrdinal;
      }
      if (end < batch.length) this.#page = undefined;
      if (end === start) continue;
      const last = keys.schema.length - 1;
      const sources = keys.schema.map((_, column) => column < last ? column : paired.subarray(start, end));
      const matches = page.find(keys.slice(start, end).reshape(keys.schema, sources)), part = batch.slice(start, end);
      const failure = this.#applyRules(page, matches, part);
      yield { ...matches, page, batch: part.slice(0, failure?.details.row) };
      if (failure) throw failure;
    }
  }

  /** Each record with each filter record that it matches. */
  *pairs({ batch, page: { rows, offsets }, starts, ends }: Matched): Generator<[Batch, Batch], void> {
    const { held, rules } = this, onlyFirst = rules.unique || rules.firstMatching;
    let lefts = new Int32Array(PAIRS_PER_BATCH), count = 0;
    const rights = new Int32Array(PAIRS_PER_BATCH);
    function* flush(): Generator<[Batch, Batch], void> {
      for (const [right, done] of held.batches(rights.subarray(0, count))) {
        yield [batch.take(lefts.subarray(done, done + right.length)), right];
      }
      [lefts, count] = [new Int32Array(PAIRS_PER_BATCH), 0];
    }
    for (let row = 0; row < batch.length; row++) {
      for (let group = starts[row]; group < ends[row]; group++) {
        for (let at = offsets[group], end = onlyFirst ? at + 1 : offsets[group + 1]; at < end; at++) {
          lefts[count] = row;
          rights[count++] = rows[at];
          if (count === PAIRS_PER_BATCH) yield* flush();
        }
      }
    }
    yield* flush();
  }

  #readPage(): Promise<Page> {
    this.#nextBlock = 0;
    this.#usedGroups.clear();
    return Page.read(this.filter, this.held, this.rules);
  }

  /**
   * Finds the filter's block for a record, or says that it lies past this page. Where the two inputs differ, blocks
   * are taken to ascend, and the lower is the one that the other input lacks.
   */
  #pair({ blocks }: Page, ordinal: number, block: number): boolean {
    if (ordinal === this.#inputOrdinal) return true;
    while (this.#nextBlock < blocks.length && blocks[this.#nextBlock].block < block) this.#nextBlock++;
    if (this.#nextBlock === blocks.length && blocks.length > 0) return false;
    this.#inputOrdinal = ordinal;
    this.#filterOrdinal = blocks[this.#nextBlock]?.block === block ? blocks[this.#nextBlock++].ordinal : -1;
    return true;
  }

  #applyRules(page: Page, { starts, ends }: Matches, batch: Batch): InputError | undefined {
    const { states, firstMatching, mustMatch, mustBeUnique } = this.rules, { offsets } = page;
    if (!states && !firstMatching && !mustMatch && !mustBeUnique) return undefined;
    for (let row = 0; row < starts.length; row++) {
      if (states || firstMatching) {
        const found = states ? page.transitions[this.#state]?.get(starts[row]) ?? -1 : starts[row];
        const group = starts[row] = this.#usedGroups.has(found) ? -1 : found;
        ends[row] = group < 0 ? group : group + 1;
        if (group >= 0 && firstMatching) this.#usedGroups.add(group);
        if (group >= 0 && states) this.#state = page.nextStates[page.rows[offsets[group]]];
      }
      const groups = ends[row] - starts[row];
      if (groups === 0 && mustMatch) return batch.error("No record of the filter matches this one", row);
      if (groups > 0 && (states || mustBeUnique) && offsets[ends[row]] - offsets[starts[row]] > groups) {
        return batch.error(`The filter has more than one ${states ? "transition" : "record"} for this key`, row);
      }
    }
  }
}
