import { quoted } from "./errors.ts";

const LONGEST_COMPARED_NAME = 64;
const MOST_LISTED_NAMES = 12;

/** A hint for a name that matched nothing: the nearest known name, or else the known ones. */
export function suggest(name: string, known: readonly string[]): string | undefined {
  const nearest = nearestName(name, known);
  if (nearest !== undefined) return `Did you mean ${quoted(nearest)}?`;
  if (known.length === 0) return undefined;
  const others = known.length > MOST_LISTED_NAMES ? ` and ${known.length - MOST_LISTED_NAMES} more` : "";
  return `Choose from ${known.slice(0, MOST_LISTED_NAMES).map(quoted).join(", ")}${others}`;
}

export function nearestName(name: string, known: readonly string[]): string | undefined {
  const comparable = (text: string): string => text.slice(0, LONGEST_COMPARED_NAME).toLowerCase();
  const wanted = comparable(name);
  let nearest: string | undefined;
  let bound = Math.min(wanted.length, Math.floor(wanted.length / 3) + 2);
  for (const candidate of known) {
    if (Math.abs(comparable(candidate).length - wanted.length) >= bound) continue;
    const distance = editDistance(wanted, comparable(candidate));
    if (distance < bound) [nearest, bound] = [candidate, distance];
  }
  return nearest;
}

/** Insertions, deletions, replacements and swaps of neighbours each cost 1. */
export function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      current[j] = Math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        current[j] = Math.min(current[j], older[j - 2] + 1);
      }
    }
    [older, previous] = [previous, current];
  }
  return previous[b.length];
}
