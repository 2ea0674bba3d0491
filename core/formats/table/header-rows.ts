/** One name for each column of a header of several rows. A name reaches over the empty cells at its right. */
export function joinHeaderRows(rows: readonly (readonly string[])[]): string[] {
  if (rows.length === 1) return [...rows[0]];
  let above: string[] = [];
  return Array.from({ length: rows.reduce((most, { length }) => Math.max(most, length), 0) }, (_, column) => {
    const parts = rows.map((row) => row[column]?.trim() ?? ""), first = parts.findIndex(Boolean);
    if (first < 0) return "";
    above = parts.map((part, row) => row < first ? above[row] ?? "" : part);
    return above.filter(Boolean).join(" ");
  });
}
