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
  function: `where coalesce nullif is_empty is_null isnull isempty is_number logical_and logical_or logical_xor
    logical_not int float number str bool astype abs absolute fabs sign floor ceil trunc fix round around rint min
    minimum max maximum sum mean clip pow power mod remainder fmod square sqrt cbrt hypot exp expm1 log ln log1p log2
    log10 sin cos tan arcsin asin arccos acos arctan atan arctan2 atan2 sinh cosh tanh arcsinh asinh arccosh acosh
    arctanh atanh degrees rad2deg radians deg2rad isnan isinf isfinite len length upper lower trim strip ltrim lstrip
    rtrim rstrip contains startswith starts_with endswith ends_with position occurrences replace substr left right
    split_part concat lpad rpad fixed matches regex_match regex_extract regex_replace time parse_time strptime
    datetime64 format_time strftime date now year quarter month day weekday day_of_year hour minute second microsecond
    trunc_time duration timedelta64 time_diff epoch from_epoch count stddev variance skew kurtosis median quantile mode
    first last distinct`,
  rule: "",
  profile: "rfc4180 reading-list",
};

export type NameKind = keyof typeof RESERVED;

export function isReserved(kind: NameKind, name: string): boolean {
  return RESERVED[kind].split(/\s+/).includes(name);
}
