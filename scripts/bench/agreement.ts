import type { Agreement } from "./job.ts";

export const sameBytes: Agreement = async (ours, theirs) =>
  (await new Deno.Command("cmp", { args: ["-s", ours, theirs] }).output()).success;

/** For large results that peers quote differently: the same bytes once every quote is dropped. */
export const sameButForQuotes: Agreement = async (ours, theirs) => {
  const args = ["-c", `cmp -s <(tr -d '"' < "$1") <(tr -d '"' < "$2")`, "-", ours, theirs];
  return (await new Deno.Command("bash", { args }).output()).success;
};

const TOLERANCE = 1e-9;

/** For small results: the same rows in any order, with numbers equal to nine digits. */
export const sameRows: Agreement = (ours, theirs) => {
  const [left, right] = [ours, theirs].map((path) =>
    Deno.readTextFileSync(path).replaceAll('"', "").trim().split("\n").sort().map((line) => line.split(","))
  );
  const sameCell = (a: string, b: string): boolean =>
    a === b || (a !== "" && b !== "" && Math.abs(Number(a) - Number(b)) <= TOLERANCE * Math.abs(Number(a)));
  return left.length === right.length &&
    left.every((cells, row) =>
      cells.length === right[row].length && cells.every((cell, i) => sameCell(cell, right[row][i]))
    );
};
