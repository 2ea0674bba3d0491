/** What reading an input's cells has taken for granted so far, and what the user is to be told of that. */

import { type Location, quoted } from "../base/errors.ts";
import type { ColumnFormat } from "./column-format.ts";

const NOTICES = {
  "missing": (text: string) =>
    `Cells such as ${quoted(text)} are read as missing values; --null lists the markers, and --null '' has none`,
  "percent": () => `Percentages are read as hundredths, so 8% is 0.08; number(trim(x, "%")) gives 8`,
  "borrowed mark": (mark: string) =>
    `Numbers that have two readings are given the decimal ${mark} of other columns; --decimal names the mark`,
  "borrowed order": (order: string) =>
    `Dates that have two readings are given the order of other columns, ${order}; --date-format names the order`,
  "guessed order": (order: string) =>
    `Dates that have two readings are read as ${order}; --date-format names the order`,
  "unordered dates": () => "Dates that have two readings are ordered as text; --date-format names the order",
  "future": (text: string) =>
    `The year of ${quoted(text)} is read as one in the future; --century 1900 puts two-digit years in the 1900s`,
  "clock change": (text: string) =>
    `The clocks of --zone skip or repeat ${quoted(text)}, so it is read by the offset before the change`,
  "utc day": () =>
    "Days and months are those of UTC, and some differ from what their cells show; --zone names the zone",
};

export type NoticeKind = keyof typeof NOTICES;

/** That a cell is read in one way. A guess cannot stand beside any other reading. */
export interface Claim {
  readonly reading: string;
  readonly isGuess: boolean;
  /** The cell. */
  readonly text: string;
}

/** Which column a format was found for. */
export interface ColumnPlace {
  readonly source: string;
  readonly column: string;
  readonly position: number;
  /** Whether the input may never end, so that a notice cannot wait for that. */
  readonly isEndless: boolean;
}

export interface Notice extends ColumnPlace {
  readonly kind: NoticeKind;
  readonly text: string;
}

export interface LogEntries {
  readonly claims: readonly (readonly [topic: string, claims: readonly Claim[]])[];
  readonly notices: readonly Notice[];
}

export class ReadingLog {
  readonly #claims = new Map<string, Claim[]>();
  readonly #notices = new Map<string, Notice>();
  readonly #told = new Set<string>();

  /** With `waits`, notices are held for `flush`, so that they do not depend on where batches and morsels end. */
  constructor(private readonly warn?: (message: string, at: Location) => void, private readonly waits = false) {}

  claimsOn(topic: string): readonly Claim[] {
    return this.#claims.get(topic) ?? [];
  }

  /** Records a claim, or gives the earlier one that it contradicts. */
  claim(topic: string, claim: Claim): Claim | undefined {
    const earlier = this.claimsOn(topic), contrary = earlier.find((other) => contradict(other, claim));
    if (!contrary && !earlier.some(({ reading, isGuess }) => reading === claim.reading && isGuess === claim.isGuess)) {
      this.#claims.set(topic, [...earlier, claim]);
    }
    return contrary;
  }

  /** Of each kind, an input gives one notice. */
  note(notice: Notice): void {
    const key = notice.kind + notice.source, held = this.#notices.get(key);
    if (held && (held.position - notice.position || +(held.text > notice.text)) <= 0) return;
    this.#notices.set(key, notice);
    if (!this.waits || notice.isEndless) this.#tell(key);
  }

  flush(): void {
    for (const key of [...this.#notices.keys()].sort()) this.#tell(key);
  }

  entries(): LogEntries {
    return { claims: [...this.#claims], notices: [...this.#notices.values()] };
  }

  /** Adds what a later part of the input has logged, unless that contradicts this. */
  absorb({ claims, notices }: LogEntries): boolean {
    const all = claims.flatMap(([topic, list]) => list.map((claim) => ({ topic, claim })));
    if (all.some(({ topic, claim }) => this.claimsOn(topic).some((other) => contradict(other, claim)))) return false;
    for (const { topic, claim } of all) this.claim(topic, claim);
    for (const notice of notices) this.note(notice);
    return true;
  }

  #tell(key: string): void {
    if (this.#told.has(key)) return;
    this.#told.add(key);
    const { kind, text, source, column } = this.#notices.get(key)!;
    this.warn?.(NOTICES[kind](text), { source, column });
  }
}

function contradict(a: Claim, b: Claim): boolean {
  return a.reading !== b.reading && (a.isGuess || b.isGuess);
}

export function isNoticeKind(kind: unknown): kind is NoticeKind {
  return typeof kind === "string" && Object.hasOwn(NOTICES, kind);
}

/** Where the readings of a format are logged. It is kept apart, so that the format stays plain data. */
export interface Binding {
  readonly place: ColumnPlace;
  log(): Pick<ReadingLog, "claimsOn" | "claim" | "note">;
}

export const bindings = new WeakMap<ColumnFormat, Binding>();

export type Topic = "mark" | "order" | "unit" | "offset";

/** A column has one currency even across stacked files, but each file has its own way to write. */
function topicOf({ source, column, position }: ColumnPlace, topic: Topic): string {
  return topic === "unit" ? `unit ${column}` : `${topic} ${position} ${source}`;
}

export function announce(format: ColumnFormat, kind: NoticeKind, text = ""): void {
  const binding = bindings.get(format.members?.[0] ?? format);
  if (!binding) return;
  const { source, column, position, isEndless } = binding.place;
  binding.log().note({ source, column, position, isEndless, kind, text });
}

/** Gives the earlier claim that this one contradicts, if there is one. */
export function claim(format: ColumnFormat, topic: Topic, made: Claim): Claim | undefined {
  const binding = bindings.get(format);
  return binding?.log().claim(topicOf(binding.place, topic), made);
}

export function claimsOn(format: ColumnFormat, topic: Topic): readonly Claim[] {
  const binding = bindings.get(format);
  return format.members?.flatMap((member) => claimsOn(member, topic)) ??
    binding?.log().claimsOn(topicOf(binding.place, topic)) ?? [];
}
