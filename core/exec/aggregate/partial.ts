/** An aggregation's state as one line of JSON, so that the outputs of many runs can simply be put end to end. */

import { decodeBase64, encodeBase64 } from "../../base/base64.ts";
import { encodeText } from "../../base/cells.ts";
import { InputError, type Location } from "../../base/errors.ts";
import { type ByteSource, readChunks } from "../../io/bytes.ts";
import { type AggregationPlan } from "../../plan/fragment.ts";
import type { Schema } from "../../vector/schema.ts";
import { type Aggregation, createAggregation } from "../mod.ts";
import { fromVersion1 } from "./partial-v1.ts";

/** A change to any aggregation's state needs a new version, and a way to read the old. */
const VERSION = 2;
const OPENING = '{"tkPartial":';
/** The longest string that V8 can make, and so the longest line that was ever written. */
const MOST_BYTES = 2 ** 29 - 24;
const SEAL = ',"sha256":"';
const ARRAYS = [Uint8Array, Int32Array, Uint32Array, Float64Array, BigInt64Array, BigUint64Array];

/** Starts the `job` of shards that may be whole files or row groups. The first release cut those inputs elsewhere. */
export const CUT_WHOLE = "whole:";

export interface Partial {
  /** `K/N`. */
  readonly shard?: string;
  /** A hash of what the shard is a part of. The first release wrote none. */
  readonly job?: string;
  readonly schema: Schema;
  readonly plan: AggregationPlan;
  readonly state: unknown;
}

export async function writePartial(partial: Partial): Promise<string> {
  const members = JSON.stringify({ tkPartial: VERSION, ...partial }, tagged).slice(0, -1);
  return `${members}${await sealOf(members)}\n`;
}

/** The end of a line: a hash of all before it. A state is trusted once read, so damage would give a wrong result. */
async function sealOf(members: string): Promise<string> {
  const hash = await crypto.subtle.digest("SHA-256", encodeText(members) as BufferSource);
  return `${SEAL}${encodeBase64(new Uint8Array(hash))}"}`;
}

/** What JSON has no value for becomes `{"$": [kind, text]}`. */
function tagged(_key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) {
    return {
      $: [value.constructor.name, encodeBase64(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))],
    };
  }
  if (typeof value === "bigint") return { $: ["bigint", String(value)] };
  return typeof value === "number" && !Number.isFinite(value) ? { $: ["number", String(value)] } : value;
}

function untagged(_key: string, value: { $?: [string, string] } | null): unknown {
  if (!value?.$) return value;
  const [kind, text] = value.$;
  if (kind === "bigint" || kind === "number") return kind === "bigint" ? BigInt(text) : Number(text);
  return new (ARRAYS.find(({ name }) => name === kind)!)(decodeBase64(text).buffer);
}

function notPartial(at: Location): InputError {
  return new InputError("This is not a whole partial result", {
    at,
    hint: "Make one with --partial on group, stats or frequency",
  });
}

/** The lines that are not blank. One that cannot be a partial result is refused before its end is waited for. */
async function* partialLines(source: ByteSource): AsyncGenerator<{ text: string; at: Location }, void> {
  const decoder = new TextDecoder(), at = { source: source.name, line: 1 };
  let text = "";
  for await (const chunk of readChunks(source)) {
    for (const [index, piece] of decoder.decode(chunk, { stream: true }).split("\n").entries()) {
      if (index > 0) {
        if (text !== "") yield { text: text.trimEnd(), at: { ...at } };
        text = "";
        at.line++;
      }
      if (text.length + piece.length > MOST_BYTES) throw notPartial(at);
      const isOpening = text.length < OPENING.length;
      text += text === "" ? piece.trimStart() : piece;
      if (isOpening && !OPENING.startsWith(text.slice(0, OPENING.length))) throw notPartial(at);
    }
  }
  if (text !== "") yield { text: text.trimEnd(), at };
}

async function readPartials(source: ByteSource): Promise<(Partial & { at: Location })[]> {
  const partials = [];
  for await (const { text, at } of partialLines(source)) {
    let partial;
    try {
      partial = JSON.parse(text, untagged);
    } catch {
      // Reported below, as anything else that is not a partial result.
    }
    if (typeof partial?.tkPartial !== "number") throw notPartial(at);
    if (partial.tkPartial > VERSION) throw new InputError("This partial result was written by a newer tk", { at });
    const sealStart = text.lastIndexOf(SEAL);
    if (text.slice(sealStart) !== await sealOf(text.slice(0, sealStart))) {
      throw new InputError("This partial result was changed after it was written", { at, hint: "Make it again" });
    }
    partials.push({ ...partial, state: partial.tkPartial === 1 ? fromVersion1(partial.state) : partial.state, at });
  }
  return partials;
}

/** Shards are merged in their own order, whichever finished first; anything else in the order given. */
export async function mergePartials(sources: AsyncIterable<ByteSource>): Promise<Aggregation> {
  const partials = [];
  for await (const source of sources) partials.push(...await readPartials(source));
  if (partials.length === 0) throw new InputError("There is no partial result to merge");
  const [first] = partials,
    jobOf = ({ schema, plan, shard }: Partial): string => JSON.stringify([schema, plan, shard?.split("/")[1]], tagged);
  const stranger = partials.find((partial) => jobOf(partial) !== jobOf(first));
  if (stranger) {
    throw new InputError("This partial result has other columns, aggregates or shards than the first", {
      at: stranger.at,
    });
  }
  const [known, ...others] = partials.filter(({ job }) => job !== undefined);
  const foreign = others.find(({ job }) => job !== known.job);
  if (foreign) {
    throw new InputError(`Shard ${foreign.shard} is of other input, or other steps, than shard ${known.shard}`, {
      at: foreign.at,
      hint: "Give every shard the same files, commands and reading options. For whole files, leave out --shard",
    });
  }
  const older = known?.job?.startsWith(CUT_WHOLE) ? partials.find(({ job }) => job === undefined) : undefined;
  if (older) {
    const hint = "Make all the shards with one version of tk";
    throw new InputError(`Shard ${older.shard} was cut at other records, by an older tk`, { at: older.at, hint });
  }
  if (first.shard) checkShards(partials.sort((a, b) => parseInt(a.shard!) - parseInt(b.shard!)));
  const whole = await createAggregation(first.schema, first.plan);
  for (const { state } of partials) whole.merge(state);
  return whole;
}

function checkShards(sorted: readonly (Partial & { at: Location })[]): void {
  const count = Number(sorted[0].shard!.split("/")[1]);
  for (let index = 0; index < Math.max(count, sorted.length); index++) {
    const number = parseInt(sorted[index]?.shard ?? "");
    if (number <= index) throw new InputError(`Shard ${number}/${count} is given twice`, { at: sorted[index].at });
    if (number !== index + 1) throw new InputError(`Shard ${index + 1}/${count} is missing`);
  }
}
