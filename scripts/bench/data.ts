import { exists } from "../build/run.ts";
import type { Bench } from "./job.ts";
import { installPackages } from "./peers.ts";

/** A table to run jobs on, and which of its columns serve for what. */
export interface Table {
  readonly name: string;
  readonly columns: readonly string[];
  /** Three columns to select. */
  readonly picked: readonly string[];
  /** A column with few distinct values. */
  readonly key: string;
  readonly number: string;
  /** About a tenth of the records have a `number` above this. */
  readonly threshold: number;
  /** Lines that are repeated to fill the file. */
  lines(bench: Bench): Promise<string[]>;
}

async function vegaFile(bench: Bench, name: string): Promise<string> {
  return Deno.readTextFileSync(`${await installPackages(bench, "vega-datasets@3.3.1")}/vega-datasets/data/${name}`);
}

/** The same numbers from 0 up to 1 on every run. */
export function seededRandom(seed: number): () => number {
  return () => (seed = Math.imul(seed, 1664525) + 1013904223 >>> 0) / 2 ** 32;
}

/** vega-datasets' bird strikes: words, dates and integers, with no quotes. */
export const PLAIN: Table = {
  name: "plain",
  columns: "airport,model,damage,date,operator,state,phase,size,species,daytime,other,repair,total,speed".split(","),
  picked: ["airport", "state", "speed"],
  key: "state",
  number: "speed",
  threshold: 200,
  lines: async (bench) => (await vegaFile(bench, "birdstrikes.csv")).trim().split(/\r?\n/).slice(1),
};

/** vega-datasets' films: all text is quoted, and one cell has commas, doubled quotes and a line end. */
export const QUOTED: Table = {
  name: "quoted",
  columns: ["title", "released", "distributor", "genre", "blurb", "gross", "rating"],
  picked: ["title", "blurb", "rating"],
  key: "genre",
  number: "rating",
  threshold: 7.7,
  async lines(bench): Promise<string[]> {
    const films: Record<string, string | number | null>[] = JSON.parse(await vegaFile(bench, "movies.json"));
    return films.map((film) => {
      const blurb = `"${film.Title}", by ${film.Director ?? "others"},\n${film.Source ?? "original"}`;
      const texts = [film.Title, film["Release Date"], film.Distributor, film["Major Genre"], blurb];
      const quoted = texts.map((text) => `"${String(text ?? "unknown").replaceAll('"', '""')}"`);
      return [...quoted, film["Worldwide Gross"], film["IMDB Rating"]].join(",");
    });
  },
};

/** Made-up sensor readings. */
export const NUMERIC: Table = {
  name: "numeric",
  columns: ["id", "sensor", "x", "y", "z", "range", "intensity", "status"],
  picked: ["id", "y", "range"],
  key: "sensor",
  number: "range",
  threshold: 90,
  lines(): Promise<string[]> {
    const random = seededRandom(1);
    const whole = (bound: number): number => Math.floor(random() * bound);
    const axis = (): string => (random() * 200 - 100).toFixed(6);
    const line = (id: number): string =>
      [id, whole(1000), axis(), axis(), axis(), (random() * 100).toFixed(3), whole(256), whole(4)].join(",");
    return Promise.resolve(Array.from({ length: 200_000 }, (_, id) => line(id)));
  },
};

export const TABLES = [PLAIN, QUOTED, NUMERIC];

/** The path of a file of about `megabytes` times the scale, which is written once from what `pieces` gives. */
export async function dataFile(
  bench: Bench,
  name: string,
  megabytes: number,
  pieces: () => Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
): Promise<string> {
  const path = `${bench.folder}/${megabytes * bench.scale}MB-${name}`;
  if (exists(path)) return path;
  const partial = `${path}.${Deno.pid}`;
  let written = 0;
  for await (const piece of pieces()) {
    const bytes = typeof piece === "string" ? new TextEncoder().encode(piece) : piece;
    Deno.writeFileSync(partial, bytes, { append: true });
    if ((written += bytes.length) >= megabytes * bench.scale * 1e6) break;
  }
  Deno.renameSync(partial, path);
  return path;
}

export function tableFile(bench: Bench, table: Table, megabytes = 500): Promise<string> {
  return dataFile(bench, `${table.name}.csv`, megabytes, async function* () {
    yield `${table.columns.join(",")}\n`;
    const body = new TextEncoder().encode(`${(await table.lines(bench)).join("\n")}\n`);
    while (true) yield body;
  });
}
