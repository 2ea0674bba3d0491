/** The pages of docs/. The build puts the folder beside the bundle, and so inside the binary. */

const FOLDER = new URL(import.meta.url.endsWith(".ts") ? "../../docs/" : "docs/", import.meta.url);

/** Without `.md`. */
export function pageNames(): string[] {
  const files = Array.from(Deno.readDirSync(FOLDER), ({ name }) => name);
  return files.filter((name) => name.endsWith(".md")).map((name) => name.slice(0, -".md".length)).sort();
}

/** The page that `csv` names, or a link such as `csv.md#dialects` or `docs/csv.md`. */
export function findPage(topic: string): string | undefined {
  const name = topic.replace(/^docs\/|\.md(#.*)?$/g, "");
  return pageNames().includes(name) ? name : undefined;
}

export function readPage(name: string): string {
  return Deno.readTextFileSync(new URL(`${name}.md`, FOLDER));
}

export function pageTitle(name: string): string {
  return /^# (.*)/.exec(readPage(name))?.[1] ?? name;
}
