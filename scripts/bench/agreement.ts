import type { Agreement } from "./job.ts";

/** Whether `cmp` finds the two files the same, once each has been through a shell pipeline. */
export function sameAfter(pipeline: string): Agreement {
  const script = `export LC_ALL=C; through() { < "$1" ${pipeline}; }; cmp -s <(through "$1") <(through "$2")`;
  return async (ours, theirs) =>
    (await new Deno.Command("bash", { args: ["-c", script, "-", ours, theirs] }).output()).success;
}

export const sameBytes = sameAfter("cat");
/** Peers quote differently. */
export const sameButForQuotes = sameAfter(`tr -d '"'`);
/** Peers keep neither the order of ties nor that of a join's input. */
export const sameLines = sameAfter(`tr -d '"' | sort -S 2G`);

/** The same rows in any order, with numbers equal to nine digits. The leading cells must tell rows apart. */
export const sameRows: Agreement = async (ours, theirs) => {
  const compare = `{ if (NF % 2) exit 1; n = NF / 2
    for (i = 1; i <= n; i++) if ($i != $(n + i) && !($i + 0 && ($i - $(n + i)) ^ 2 <= 1e-18 * $i ^ 2)) exit 1 }`;
  const script = `export LC_ALL=C; rows() { tr -d '"' < "$1" | sort -S 2G; }
    paste -d, <(rows "$1") <(rows "$2") | awk -F, "$3"`;
  return (await new Deno.Command("bash", { args: ["-c", script, "-", ours, theirs, compare] }).output()).success;
};
