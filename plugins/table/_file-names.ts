/** Leaves room, within the usual limit of 255 bytes, for a number and an extension. */
const LONGEST_STEM_BYTES = 200;
const WINDOWS_DEVICE = /^(?=(?:con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(?:\.|$))./i;

const encoder = new TextEncoder();

/** Makes each key a file name that leads nowhere else, and that no other key gets, even where case is ignored. */
export class FileNames {
  /** How often each stem has been given out, as a file system that ignores case and Unicode forms sees it. */
  readonly #uses = new Map<string, number>();

  next(cells: readonly string[]): string {
    const safe = cells.map((cell) => cell.replace(/[^\p{L}\p{N}_.-]/gu, percentEncoded) || "empty").join("_")
      .replace(/^[.-]|\.$/g, percentEncoded).replace(WINDOWS_DEVICE, percentEncoded);
    const stem = safe.slice(0, encoder.encodeInto(safe, new Uint8Array(LONGEST_STEM_BYTES)).read);
    const folded = stem.normalize("NFKD").toLowerCase().toUpperCase();
    const use = (this.#uses.get(folded) ?? 0) + 1;
    this.#uses.set(folded, use);
    // No stem has a ~ of its own.
    return use === 1 ? stem : `${stem}~${use}`;
  }
}

function percentEncoded(character: string): string {
  return Array.from(encoder.encode(character), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join(
    "",
  );
}
