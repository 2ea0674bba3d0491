import { InputError } from "../../base/errors.ts";
import { withRoomFor } from "../../base/growth.ts";
import type { BatchStream } from "../../io/batch-stream.ts";
import type { JoinOptions, PlanFragment, Step } from "../../plan/fragment.ts";
import { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { gather } from "../../vector/storage.ts";
import { Heap } from "../../wasm/heap.ts";
import { batchesOf, type Numbered, numbered } from "../spill/numbered.ts";
import { Partitions } from "../spill/partitions.ts";
import { type Spilling, stateBudget } from "../spill/spilling.ts";
import { HashJoin } from "./hash-join.ts";

/** Each thread holds the other table for itself, so it must be small. */
const MOST_SHARED_BYTES = 64e6, SHARED_MEMORY_SHARE = 1 / 16;
/** A partition that is still too large by then has one key, which no hash can split. */
const MOST_DEPTH = 3;
/** The other table's unmatched records come after all of the input's. */
const FIRST_OTHER_ORDINAL = 2 ** 52;

export function joinStreams(
  input: BatchStream,
  other: BatchStream,
  options: JoinOptions,
  spilling?: Spilling,
): BatchStream {
  const join = new HashJoin(input.schema, other.schema, options);
  const fragment = other.hints.splittable?.fragment as PlanFragment | undefined;
  const isShared = fragment?.file !== undefined && fragment.scan.format !== "plugin" && input.hints.scheduler &&
    input.hints.splittable?.fragment &&
    !join.keepsOther &&
    Deno.statSync(fragment.file).size <=
      Math.min(MOST_SHARED_BYTES, SHARED_MEMORY_SHARE * (spilling?.memory ?? Infinity));
  if (!isShared) {
    const grace = new GraceJoin(input.schema, other.schema, options, spilling);
    return input.derive(join.schema, batchesOf(grace.run(numbered(input), numbered(other), 0)));
  }
  let held: Promise<void> | undefined;
  async function holdOther(): Promise<void> {
    for await (const batch of other) join.hold(batch);
  }
  async function* probed(records: BatchStream): AsyncGenerator<Batch, void> {
    await (held ??= holdOther());
    yield* join.probeAll(records);
  }
  const step: Step = { kind: "probe", other: fragment, options };
  return input.transform((records) => records.derive(join.schema, probed(records)), step);
}

/** A hash join that, if the other table does not fit, splits both by key and joins a partition at a time. */
class GraceJoin {
  readonly #heap = new Heap();

  constructor(
    private readonly input: Schema,
    private readonly other: Schema,
    private readonly options: JoinOptions,
    private readonly spilling?: Spilling,
  ) {}

  async *run(
    input: AsyncIterable<Numbered>,
    other: AsyncIterable<Numbered>,
    depth: number,
  ): AsyncGenerator<Numbered, void> {
    this.#heap.reset();
    const maySpill = this.spilling !== undefined && depth < MOST_DEPTH && this.options.on.length > 0;
    const join = new HashJoin(this.input, this.other, this.options, this.#heap, maySpill);
    const partitionsOf = (schema: Schema, side: 0 | 1): Partitions => {
      const key = { columns: this.options.on.map((pair) => pair[side]), types: join.keyTypes };
      return new Partitions(schema, key, this.spilling!, depth, side * FIRST_OTHER_ORDINAL);
    };
    let others: Partitions | undefined, otherOrdinals = new Float64Array(0);
    for await (const { batch, ordinals } of other) {
      if (others) {
        others.add({ batch, ordinals });
        continue;
      }
      if (ordinals) {
        (otherOrdinals = withRoomFor(otherOrdinals, join.heldCount + batch.length)).set(ordinals, join.heldCount);
      }
      join.hold(batch);
      if (!maySpill || join.byteLength <= stateBudget(this.spilling, depth)) continue;
      others = partitionsOf(this.other, 1);
      let done = 0;
      for (const batch of join.held()) {
        others.add({ batch, ordinals: ordinals && otherOrdinals.subarray(done, done += batch.length) });
      }
    }
    if (!others) return yield* probeInMemory(join, input, depth > 0 ? otherOrdinals : undefined);

    const inputs = partitionsOf(this.input, 0), held = others;
    let failure: InputError | undefined;
    try {
      for await (const records of input) inputs.add(records);
    } catch (error) {
      // The records before a bad one still come out.
      if (!(error instanceof InputError)) throw error;
      failure = error;
    }
    for await (
      const records of inputs.combine(join.schema, (at) => this.run(inputs.read(at), held.read(at), depth + 1))
    ) {
      const end = failure ? records.ordinals.findIndex((ordinal) => ordinal >= FIRST_OTHER_ORDINAL) : -1;
      yield end < 0 ? records : { batch: records.batch.slice(0, end) };
      if (end >= 0) break;
    }
    held.close();
    if (failure) throw failure;
  }
}

async function* probeInMemory(
  join: HashJoin,
  input: AsyncIterable<Numbered>,
  otherOrdinals?: Float64Array,
): AsyncGenerator<Numbered, void> {
  for await (const { batch, ordinals } of input) {
    // A result's origin then says which of these rows each record came from.
    const rows = ordinals ? new Batch(batch.schema, batch.length, { ...batch.parts, originRows: undefined }) : batch;
    for (const joined of join.probe(rows)) {
      const { originRows } = joined.parts;
      yield { batch: joined, ordinals: ordinals && originRows ? gather(ordinals, originRows) : ordinals };
    }
  }
  const rows = join.unmatchedRows();
  let done = 0;
  for (const batch of join.unmatched(rows)) {
    yield { batch, ordinals: otherOrdinals && gather(otherOrdinals, rows.subarray(done, done += batch.length)) };
  }
}
