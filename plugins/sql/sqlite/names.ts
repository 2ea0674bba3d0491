/** Names of tables and columns, as SQLite quotes and compares them. */

/** The only way that a name gets into a statement. */
export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** SQLite ignores case in ASCII only. */
export function foldName(name: string): string {
  return name.replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
}

/** A name that SQLite tells from those `taken`, which are folded, and to which it is added. */
export function freeName(wanted: string, taken: Set<string>): string {
  const base = wanted.replaceAll("\0", "\ufffd");
  let name = base;
  for (let suffix = 2; taken.has(foldName(name)); suffix++) name = `${base}_${suffix}`;
  taken.add(foldName(name));
  return name;
}

/** The names, with `_2`, `_3` and so on after each repeat. */
export function columnNames(names: readonly string[]): string[] {
  const taken = new Set(names.map(foldName)), seen = new Set<string>();
  return names.map((name) => {
    if (seen.has(foldName(name)) || name.includes("\0")) return freeName(name, taken);
    seen.add(foldName(name));
    return name;
  });
}

/** A file's name without its folder, its extension and that of any compression. */
export function tableNameOf(address: string): string {
  const path = /^https?:/.test(address) ? address.replace(/[?#].*/s, "") : address;
  const stem = path.replace(/^.*[/\\]/s, "").replace(/(?<=.)(\.[^.]*?)?(\.(gz|zst|zip))?$/is, "");
  // SQLite keeps this prefix for itself.
  return stem.replace(/^(?=sqlite_)/i, "_");
}
