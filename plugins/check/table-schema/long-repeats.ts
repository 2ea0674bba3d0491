/** RE2 takes no count past 1000, nor counts inside each other whose product is. This spells such a count as several. */

const MOST_COUNT = 1000;
/** How many copies of its parts a pattern may stand for. */
export const MOST_COPIES = 100_000;

const TOKEN =
  /\\[pPx]\{[^}]*\}|\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|\((?:\?(?:P?<\w+>|[\w-]*:))?|\{\d+(?:,\d*)?\}\??|./gsu;

interface Piece {
  readonly text: string;
  /** The largest product of the counts that RE2 sees in it. */
  readonly weight: number;
  readonly copies: number;
}

/** Undefined if it would stand for more than `MOST_COPIES`. */
export function withShortRepeats(pattern: string): string | undefined {
  const groups: Piece[][] = [[]];
  for (const [token] of pattern.matchAll(TOKEN)) {
    const pieces = groups.at(-1)!, [, least, comma, most] = /^\{(\d+)(,?)(\d*)\}/.exec(token) ?? [];
    if (least !== undefined && pieces.length > 0) {
      const range = [Number(least), comma ? Number(most || Infinity) : Number(least)] as const;
      const atom = pieces.pop()!, count = Number.isFinite(range[1]) ? range[1] : range[0], copies = atom.copies * count;
      if (copies > MOST_COPIES) return undefined;
      const fits = atom.weight * count <= MOST_COUNT || range[0] > range[1];
      const text = fits ? atom.text + token : repeated(atom.text, Math.floor(MOST_COUNT / atom.weight), ...range);
      pieces.push({ text, weight: Math.min(MOST_COUNT, atom.weight * Math.max(1, count)), copies });
    } else if (token.startsWith("(")) {
      // A name would be repeated with its group.
      groups.push([{ text: token.endsWith(">") ? "(" : token, weight: 1, copies: 0 }]);
    } else if (token === ")" && groups.length > 1) {
      groups.pop();
      groups.at(-1)!.push(joined([...pieces, { text: token, weight: 1, copies: 0 }]));
    } else pieces.push({ text: token, weight: 1, copies: 1 });
  }
  return joined(groups.flat()).text;
}

function joined(pieces: readonly Piece[]): Piece {
  return {
    text: pieces.map(({ text }) => text).join(""),
    weight: pieces.reduce((most, { weight }) => Math.max(most, weight), 1),
    copies: pieces.reduce((sum, { copies }) => sum + copies, 0),
  };
}

/** Each length matches in one way only, which keeps the search fast. */
function repeated(atom: string, step: number, least: number, most: number): string {
  const whole = `${atom}{${step}}`, required = whole.repeat(Math.floor(least / step)) + `${atom}{${least % step}}`;
  if (most === Infinity) return `(?:${required}${atom}*)`;
  const steps = Math.floor((most - least) / step), tail = `|${atom}{0,${step - 1}})`;
  return `(?:${required}${`(?:${whole}`.repeat(steps)}${atom}{0,${(most - least) % step}}${tail.repeat(steps)})`;
}
