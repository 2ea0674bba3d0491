/** The names that the first release had. No others are ever added: a user's plugin keeps a name that a later built-in takes. */
const RESERVED = {
  command: `help completions then tools options formats cat convert count headers sniff head select filter map rename
    tail sample dedup sort group stats frequency merge join diff pivot unpivot split check schema plot serve plugin row
    bind links csv-to-bin csv-from-bin csv-size csv-format csv-bin-cut csv-paste csv-shuffle csv-thin csv-time-stamp
    csv-time csv-select csv-blocks csv-sort csv-join csv-time-join csv-calc csv-eval csv-play math-array
    name-value-convert name-value-apply name-value-get name-value-from-csv name-value-to-csv io-cat io-publish
    udp-client zero-cat zero-publish velodyne-to-csv points-to-voxels view-points cv-cat cv-calc`,
  format: `gz zst csv tsv binary json jsonl rdb xml reading-list markdown html parquet arrow arrows xlsx table comma
    pq feather ipc xlsm tab bin ndjson md htm`,
  transport: "tcp local udp http https zero-tcp zero-local",
  rule: "",
  profile: "rfc4180 reading-list",
};

export type NameKind = keyof typeof RESERVED;

export function isReserved(kind: NameKind, name: string): boolean {
  return RESERVED[kind].split(/\s+/).includes(name);
}
