import { defineCommand, InputError, quoted, type RecordStream, selectColumns, UsageError } from "tk";
import { type Chart, extent, histogram, inOrderOf, LARGEST, readBars, readSeries, type Series } from "./chart.ts";

const KINDS = ["hist", "bar", "line", "scatter"] as const;
const COLUMNS_TAKEN = {
  hist: { least: 1, most: 1, form: "one column" },
  bar: { least: 1, most: 2, form: "LABEL or LABEL,VALUE" },
  line: { least: 1, most: Infinity, form: "Y or X,Y,..." },
  scatter: { least: 2, most: Infinity, form: "X,Y,..." },
};
const USUAL = { text: { width: 80, height: 20, bins: 20 }, svg: { width: 800, bins: 40 } };

export default defineCommand({
  summary: "Draw a histogram, bars, a line or a scatter plot, in the terminal or as SVG",
  description: "hist takes one column. bar takes LABEL to count records, or LABEL,VALUE to sum values. line and " +
    "scatter take X,Y and any further Y; line also takes Y alone. An axis holds numbers or times.",
  operands: {
    kind: { type: "string", choices: KINDS, help: KINDS.join(", ") },
    columns: { type: "string", list: true, placeholder: "COLS", help: "The columns to draw, as for `select`" },
  },
  options: {
    to: { type: "string", choices: ["text", "svg"], help: "By default svg with -o, else text" },
    title: { type: "string", help: "The heading" },
    width: { type: "integer", min: 20, max: 4000, help: "In characters, or for SVG in pixels" },
    height: { type: "integer", min: 5, max: 4000, help: "In lines, or for SVG in pixels" },
    bins: { type: "integer", min: 1, max: 1000, help: "For hist: this many equal bins, in place of round ones" },
    bars: { type: "integer", min: 1, max: 10_000, default: 40, help: "For bar: the most that are drawn" },
  },
  output: "text",
  describesInput: true,
  examples: [{
    task: "See how a column's values are spread",
    args: ["hist", "depth", "--bins", "2", "--width", "30"],
    stdin: "depth\n1\n2\n2.5\n5\n",
    stdout: "Records by depth\n1 to 3  3 │███████████████████\n3 to 5  1 │██████▎\n",
  }, {
    task: "Compare totals",
    args: ["bar", "city,sales", "--width", "30"],
    stdin: "city,sales\nOslo,4\nLima,10\nOslo,1\n",
    stdout: "sales by city\nOslo   5 │██████████\nLima  10 │████████████████████\n",
  }, {
    task: "Save two series against time as a picture",
    args: ["line", "time,depth,altitude", "dive.csv", "-o", "dive.svg"],
  }],
  async run({ input, operands: { kind, columns: selection }, options, writing, warn }): Promise<string> {
    const to = options.to ?? formatFor(writing.output), { least, most, form } = COLUMNS_TAKEN[kind];
    const columns = selectColumns(input.schema, selection);
    if (columns.length < least || columns.length > most) {
      throw new UsageError(`${kind} takes ${form}, and ${quoted(selection)} names ${columns.length}`);
    }
    let chart: Chart;
    if (kind === "bar") {
      const all = await readBars(input, columns[0], columns[1]);
      if (all.bars.length === 0) throw new InputError("There is no record to draw");
      if (all.bars.length > options.bars) {
        warn(`Drew the first ${options.bars} of ${all.bars.length} bars; --bars draws more`);
      }
      chart = { ...all, bars: all.bars.slice(0, options.bars) };
    } else {
      const series = await drawableSeries(input, columns, warn);
      chart = kind === "hist" ? histogram(series[0], options.bins, USUAL[to].bins) : pointsOf(kind, series);
    }
    chart = { ...chart, title: options.title ?? chart.title };
    if (to === "svg") {
      return (await import("./svg.ts")).drawSvg(chart, options.width ?? USUAL.svg.width, options.height);
    }
    const width = options.width ?? writing.width ?? USUAL.text.width, height = options.height ?? USUAL.text.height;
    return (await import("./terminal.ts")).drawText(chart, { width, height, color: writing.color });
  },
});

function formatFor(output = "-"): "text" | "svg" {
  if (/\.(png|jpe?g|gif|webp|pdf)$/i.test(output)) {
    throw new UsageError(`plot cannot write ${quoted(output)}`, { hint: "It writes SVG: name a .svg file" });
  }
  return output === "-" || /\.txt$/i.test(output) ? "text" : "svg";
}

async function drawableSeries(
  input: RecordStream,
  columns: number[],
  warn: (message: string) => void,
): Promise<Series[]> {
  const series = await readSeries(input, columns);
  for (const one of series) {
    const [least, most] = extent([one]), missing = one.values.reduce((sum, value) => sum + +!Number.isFinite(value), 0);
    if (least > most) throw new InputError("There is no value to draw", { at: { column: one.name } });
    if (Math.max(-least, most) > LARGEST) {
      throw new InputError(`Values past ${LARGEST} cannot be drawn`, { at: { column: one.name } });
    }
    if (missing > 0) {
      warn(
        `${missing} of ${one.values.length} cells of ${quoted(one.name)} are empty or not finite, and are not drawn`,
      );
    }
  }
  return series;
}

function pointsOf(kind: "line" | "scatter", series: Series[]): Chart {
  const numbered = (): Series => ({ name: "record", isTime: false, values: series[0].values.map((_, row) => row + 1) });
  const [x, ...ys] = series.length === 1 ? [numbered(), ...series] : series;
  const title = `${ys.map(({ name }) => name).join(", ")} by ${x.name}`;
  return { kind, title, ...kind === "line" ? inOrderOf(x, ys) : { x, ys } };
}
