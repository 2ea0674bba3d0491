import { harmless, type Paint, painter, Ruler, type Style } from "../text.ts";
import { axisOver, labelsOf, numberLabel } from "./axis.ts";
import { type Bars, type Chart, extent, type Histogram, type Points } from "./chart.ts";
import { dots, type Frame, type Pixel, strokes } from "./pixels.ts";

export interface Canvas {
  readonly width: number;
  readonly height: number;
  readonly color?: boolean;
}

const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
const COLORS: Style[] = ["blue", "yellow", "green", "red", "magenta", "cyan"];
/** What tells series apart where colour cannot. */
const MARKS = ["•", "+", "x", "o", "*", "#"];
/** A Braille character is two dots wide and four high. These are their bits, row by row. */
const BRAILLE_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

export async function drawText(chart: Chart, canvas: Canvas): Promise<string> {
  const ruler = new Ruler(), paint = painter(canvas.color), title = harmless(chart.title);
  const bars = chart.kind === "bar" ? chart.bars : chart.kind === "hist" ? binsAsBars(chart) : [];
  await ruler.prepare([title, ...bars.map(([label]) => label)]);
  const lines = "ys" in chart ? drawPoints(chart, canvas, paint) : drawBars(bars, canvas.width, ruler, paint);
  return [paint(ruler.cut(title, canvas.width), "bold"), ...lines].map((line) => `${line.trimEnd()}\n`).join("");
}

function binsAsBars({ edges, counts, isTime }: Histogram): Bars["bars"] {
  const labels = labelsOf(edges, isTime), width = Math.max(...labels.map(({ length }) => length));
  const [from, to] = [labels.slice(0, -1), labels.slice(1)].map((some) => some.map((label) => label.padStart(width)));
  return counts.map((count, bin) => [isTime ? from[bin] : `${from[bin]} to ${to[bin]}`, count]);
}

function drawBars(bars: Bars["bars"], width: number, ruler: Ruler, paint: Paint): string[] {
  const figures = bars.map(([, value]) => numberLabel(value, 6)), values = bars.map(([, value]) => value);
  const labelWidth = Math.min(Math.floor(width / 2), Math.max(...bars.map(([label]) => ruler.width(label))));
  const figureWidth = Math.max(...figures.map(({ length }) => length));
  const least = Math.min(0, ...values), most = Math.max(0, ...values);
  const scale = Math.max(1, width - labelWidth - figureWidth - 4) / (most - least || 1);
  const below = Math.floor(-least * scale);
  return bars.map(([label, value], index) => {
    // What is not zero is never drawn as nothing.
    const eighths = value > 0 ? Math.max(1, Math.floor(value * scale * 8 + 1e-6)) : 0;
    const left = "█".repeat(value < 0 ? Math.min(below, Math.ceil(-value * scale)) : 0);
    return `${ruler.pad(ruler.cut(label, labelWidth), labelWidth)}  ${figures[index].padStart(figureWidth)} ` +
      `${" ".repeat(below - left.length)}${paint(left, "red")}${paint("│", "dim")}` +
      paint("█".repeat(eighths >> 3) + EIGHTHS[eighths & 7], "blue");
  });
}

function drawPoints({ kind, x, ys }: Points, { width, height, color }: Canvas, paint: Paint): string[] {
  const rows = Math.max(2, height - (ys.length > 1 ? 4 : 3));
  const yAxis = axisOver(extent(ys), Math.max(2, Math.floor(rows / 2.5)), ys[0].isTime);
  const margin = Math.max(0, ...yAxis.ticks.map(({ label }) => label.length)),
    columns = Math.max(2, width - margin - 2);
  const xAxis = axisOver(extent([x]), Math.max(2, Math.floor(columns / (x.isTime ? 12 : 8))), x.isTime);
  const frame: Frame = { x: xAxis, y: yAxis, width: 2 * columns, height: 4 * rows };

  const bits = new Uint8Array(rows * columns), owners = new Int32Array(rows * columns);
  ys.forEach((y, series) => {
    for (const [across, down] of kind === "line" ? strokes(frame, x, y).flatMap(joined) : dots(frame, x, y)) {
      const cell = (down >> 2) * columns + (across >> 1);
      bits[cell] |= BRAILLE_BITS[(down & 3) * 2 + (across & 1)];
      owners[cell] = series;
    }
  });
  const usesMarks = ys.length > 1 && !color;
  const inked = (series: number, glyph: string): string =>
    usesMarks ? MARKS[series % MARKS.length] : paint(glyph, COLORS[series % COLORS.length]);
  const yLabels = new Map(
    yAxis.ticks.map(({ place, label }) => [Math.round((1 - place) * (frame.height - 1)) >> 2, label]),
  );
  const lines = Array.from({ length: rows }, (_, row) => {
    const glyphs = Array.from(
      bits.subarray(row * columns, (row + 1) * columns),
      (dots, column) => dots ? inked(owners[row * columns + column], String.fromCharCode(0x2800 + dots)) : " ",
    );
    return `${(yLabels.get(row) ?? "").padStart(margin)} ${paint(yLabels.has(row) ? "┤" : "│", "dim")}${
      glyphs.join("")
    }`;
  });

  const rule = new Array<string>(columns).fill("─");
  let labels = "";
  for (const { place, label } of xAxis.ticks) {
    const column = Math.round(place * (frame.width - 1)) >> 1;
    const start = Math.max(0, Math.min(width - label.length, margin + 2 + column - (label.length >> 1)));
    if (labels !== "" && start <= labels.length) continue;
    rule[column] = "┬";
    labels = labels.padEnd(start) + label;
  }
  const legend = ys.map(({ name }, series) => `${inked(series, "■")} ${harmless(name)}`).join("  ");
  const indent = " ".repeat(margin + 1);
  return [
    ...lines,
    indent + paint(`└${rule.join("")}`, "dim"),
    labels,
    ...ys.length > 1 ? [`${indent} ${legend}`] : [],
  ];
}

/** Every pixel on the way from each corner to the next. */
function joined(corners: readonly Pixel[]): Pixel[] {
  return corners.flatMap(([x, y], index) => {
    const [fromX, fromY] = corners[index - 1] ?? [x, y], steps = Math.max(1, Math.abs(x - fromX), Math.abs(y - fromY));
    const between = (from: number, to: number, step: number): number =>
      Math.round(from + (to - from) * (step + 1) / steps);
    return Array.from({ length: steps }, (_, step): Pixel => [between(fromX, x, step), between(fromY, y, step)]);
  });
}
