/** What tk refuses to go past. Each has a flag that raises it. */
export interface Limits {
  maxRecordBytes: number;
  maxColumns: number;
  maxNesting: number;
}

export function limitsOf(given: Partial<Limits> = {}): Limits {
  return {
    maxRecordBytes: given.maxRecordBytes ?? 64 * 1024 * 1024,
    maxColumns: given.maxColumns ?? 100_000,
    maxNesting: given.maxNesting ?? 200,
  };
}
