import { dataFile, seededRandom } from "../data.ts";
import type { Bench, Contender, Job } from "../job.ts";

const FORMAT = "ui,3d,ui";
const RECORD_BYTES = 32;
const POINTS_PER_PIECE = 10_000;

/** Made-up lidar points: a number, a position and a laser's id. */
function* points(): Generator<number[][], never> {
  const random = seededRandom(2);
  const axis = (): number => Number((random() * 200 - 100).toFixed(9));
  for (let first = 0;; first += POINTS_PER_PIECE) {
    yield Array.from(
      { length: POINTS_PER_PIECE },
      (_, at) => [first + at, axis(), axis(), axis(), Math.floor(random() * 16)],
    );
  }
}

function textFile(bench: Bench): Promise<string> {
  return dataFile(bench, "points.csv", 100, () => points().map((piece) => `${piece.join("\n")}\n`));
}

function binaryFile(bench: Bench): Promise<string> {
  return dataFile(bench, "points.bin", 100, () =>
    points().map((piece) => {
      const view = new DataView(new ArrayBuffer(piece.length * RECORD_BYTES));
      piece.forEach(([number, x, y, z, id], row) => {
        const at = row * RECORD_BYTES;
        view.setUint32(at, number, true);
        [x, y, z].forEach((value, axis) => view.setFloat64(at + 4 + 8 * axis, value, true));
        view.setUint32(at + 28, id, true);
      });
      return new Uint8Array(view.buffer);
    }));
}

/** Doubles that agree to 9 digits: comma's running mean rounds at every step. */
function nearlySameDoubles(ours: string, theirs: string): boolean {
  const [a, b] = [ours, theirs].map((path) => new Float64Array(Deno.readFileSync(path).buffer));
  return a.length === b.length && a.every((value, at) => Math.abs(value - b[at]) <= 1e-9 * Math.abs(value));
}

export default function jobs(bench: Bench): Job[] {
  const job = (name: string, file: typeof textFile, args: string[], atMost?: number): Job => ({
    name,
    targets: atMost === undefined ? [] : [{ against: ["comma"], atMost }],
    async prepare(): Promise<Contender[]> {
      const stdin = await file(bench);
      return [{ name: "tk", command: [bench.tk, ...args], stdin }, { name: "comma", command: args, stdin }];
    },
  });
  return [
    job("csv-to-bin", textFile, ["csv-to-bin", FORMAT], 0.1),
    job("csv-from-bin", binaryFile, ["csv-from-bin", FORMAT], 0.2),
    job("csv-select", textFile, ["csv-select", "--fields", ",x", "--from", "-50", "--to", "50"], 0.15),
    {
      ...job("csv-calc, binary", binaryFile, [
        "csv-calc",
        "min,max,mean,stddev",
        "--binary",
        FORMAT,
        "--fields",
        ",x,y,z",
      ], 1.3),
      agree: nearlySameDoubles,
    },
    job("csv-sort", textFile, ["csv-sort", "--fields", ",x"]),
    job("csv-paste", textFile, ["csv-paste", "-", "line-number"]),
  ];
}
