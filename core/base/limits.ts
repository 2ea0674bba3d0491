/** What tk refuses to go past. Each has a flag that raises it. */
export interface Limits {
  maxRecordBytes: number;
  maxColumns: number;
  maxNesting: number;
  /** What a part of a workbook, or a block of a columnar file, may unpack to. */
  maxInflatedBytes: number;
}

export function limitsOf(given: Partial<Limits> = {}): Limits {
  return {
    maxRecordBytes: given.maxRecordBytes ?? 64 * 1024 * 1024,
    maxColumns: given.maxColumns ?? 100_000,
    maxNesting: given.maxNesting ?? 200,
    maxInflatedBytes: given.maxInflatedBytes ?? 1024 * 1024 * 1024,
  };
}
