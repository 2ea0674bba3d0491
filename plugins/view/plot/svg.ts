import { harmless, harmlessMarkup, Ruler } from "../text.ts";
import { type Axis, axisOver, numberLabel } from "./axis.ts";
import { type Bars, type Chart, extent, type Histogram, type Points } from "./chart.ts";
import { dots, type Frame, strokes } from "./pixels.ts";

/** Okabe and Ito's colours, which people with any common colour blindness tell apart. */
const COLORS = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9"];
const [INK, GRID] = ["#333", "#e2e2e2"];
/** About what a digit takes at the font's size. */
const CHARACTER_WIDTH = 7.7;
const MARGIN = { top: 48, right: 36, bottom: 52, left: 20 };
const BAR_PITCH = 24;
const LONGEST_LABEL = 32;

interface Size {
  readonly width: number;
  readonly height: number;
}

/** A frame, where it lies in the picture, and its grid and labels. */
type Plot = Frame & { readonly left: number; readonly axes: string[] };

export async function drawSvg(chart: Chart, width: number, height?: number): Promise<string> {
  height ??= chart.kind === "bar"
    ? MARGIN.top + MARGIN.bottom + BAR_PITCH * chart.bars.length
    : Math.round(width * 0.6);
  const size = { width, height };
  const shapes = chart.kind === "bar"
    ? await drawBars(chart, size)
    : chart.kind === "hist"
    ? drawHistogram(chart, size)
    : drawPoints(chart, size);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
    `role="img" font-family="sans-serif" font-size="12" fill="${INK}">`,
    `<title>${harmlessMarkup(chart.title)}</title>`,
    tag("rect", { width, height, fill: "#fff" }),
    label(MARGIN.left, 24, chart.title, "start", { "font-size": 16, "font-weight": "bold" }),
    ...shapes,
    "</svg>\n",
  ].join("\n");
}

type Attributes = Record<string, string | number>;

function tag(name: string, attributes: Attributes, text?: string): string {
  const spelled = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? Number(value.toFixed(1)) : value}"`).join("");
  return text === undefined ? `<${name}${spelled}/>` : `<${name}${spelled}>${harmlessMarkup(text)}</${name}>`;
}

/** Text whose middle is at height `y`. */
function label(x: number, y: number, text: string, anchor: "start" | "middle" | "end", more: Attributes = {}): string {
  return tag("text", { x, y: y + 4, "text-anchor": anchor, ...more }, text);
}

function xTicks({ ticks }: Axis, left: number, width: number, bottom: number): string[] {
  return ticks.flatMap(({ place, label: text }) => {
    const x = left + place * (width - 1), half = CHARACTER_WIDTH * text.length / 2;
    const middle = Math.max(half, Math.min(x, left + width + MARGIN.right - half));
    return [
      tag("line", { x1: x, x2: x, y1: MARGIN.top, y2: bottom, stroke: GRID }),
      label(middle, bottom + 14, text, "middle"),
    ];
  });
}

function plotOver(
  size: Size,
  xRange: [number, number],
  isXTime: boolean,
  yRange: [number, number],
  isYTime: boolean,
  mostYSteps = Infinity,
): Plot {
  const height = Math.max(2, size.height - MARGIN.top - MARGIN.bottom);
  const y = axisOver(yRange, Math.min(mostYSteps, Math.max(2, Math.floor(height / 40))), isYTime);
  const left = Math.round(MARGIN.left + 8 + CHARACTER_WIDTH * Math.max(0, ...y.ticks.map(({ label }) => label.length)));
  const width = Math.max(2, size.width - left - MARGIN.right);
  const x = axisOver(xRange, Math.max(2, Math.floor(width / (isXTime ? 100 : 70))), isXTime);
  const yTicks = y.ticks.flatMap(({ place, label: text }) => {
    const at = MARGIN.top + (1 - place) * (height - 1);
    return [
      tag("line", { x1: left, x2: left + width, y1: at, y2: at, stroke: GRID }),
      label(left - 8, at, text, "end"),
    ];
  });
  return { x, y, width, height, left, axes: [...xTicks(x, left, width, MARGIN.top + height), ...yTicks] };
}

function drawHistogram({ edges, counts, isTime }: Histogram, size: Size): string[] {
  const most = Math.max(...counts), plot = plotOver(size, [edges[0], edges.at(-1)!], isTime, [0, most], false, most);
  const xs = edges.map((edge) => plot.left + plot.x.place(edge) * (plot.width - 1));
  const bins = counts.map((count, bin) => {
    const height = count && Math.max(1, plot.y.place(count) * (plot.height - 1)), pitch = xs[bin + 1] - xs[bin];
    const y = MARGIN.top + plot.height - 1 - height;
    return tag("rect", { x: xs[bin], y, width: pitch > 4 ? pitch - 1 : pitch, height, fill: COLORS[0] });
  });
  return [...plot.axes, ...bins];
}

async function drawBars({ bars }: Bars, size: Size): Promise<string[]> {
  const ruler = new Ruler(), values = bars.map(([, value]) => value);
  await ruler.prepare(bars.map(([name]) => name));
  const names = bars.map(([name]) => ruler.cut(name, LONGEST_LABEL)),
    figures = values.map((value) => numberLabel(value, 6));
  const roomFor = (texts: string[]): number =>
    8 + CHARACTER_WIDTH * Math.max(...texts.map((text) => ruler.width(text)));
  const left = MARGIN.left + roomFor(names), width = Math.max(2, size.width - left - MARGIN.left - roomFor(figures));
  const axis = axisOver([Math.min(0, ...values), Math.max(0, ...values)], Math.max(2, Math.floor(width / 80)));
  const bottom = size.height - MARGIN.bottom, pitch = (bottom - MARGIN.top) / bars.length;
  const shapes = values.flatMap((value, index) => {
    const [from, to] = [Math.min(0, value), Math.max(0, value)].map((end) => left + axis.place(end) * (width - 1));
    const middle = MARGIN.top + (index + 0.5) * pitch, fill = COLORS[value < 0 ? 3 : 0];
    return [
      label(left - 8, middle, names[index], "end"),
      tag("rect", { x: from, y: middle - 0.38 * pitch, width: to - from, height: 0.76 * pitch, fill }),
      label(to + 6, middle, figures[index], "start"),
    ];
  });
  return [...xTicks(axis, left, width, bottom), ...shapes];
}

function drawPoints({ kind, x, ys }: Points, size: Size): string[] {
  const plot = plotOver(size, extent([x]), x.isTime, extent(ys), ys[0].isTime);
  const transform = `translate(${plot.left} ${MARGIN.top})`;
  const paths = ys.map((y, series) => {
    // A stroke of no length with round ends is a dot.
    const pieces = kind === "line" ? strokes(plot, x, y) : dots(plot, x, y).map((dot) => [dot]);
    const d = pieces.map((corners) => `M${corners.join(" ")}h0`).join("");
    const pen = { "stroke-width": kind === "line" ? 1.6 : pieces.length > 5000 ? 2 : 5, "stroke-linecap": "round" };
    return tag("path", {
      d,
      transform,
      fill: "none",
      stroke: COLORS[series % COLORS.length],
      "stroke-linejoin": "round",
      ...pen,
    });
  });
  let legendX = plot.left;
  const legend = (ys.length > 1 ? ys : []).flatMap(({ name }, series) => {
    const at = legendX, y = size.height - 14;
    legendX += 32 + CHARACTER_WIDTH * harmless(name).length;
    return [
      tag("circle", { cx: at + 5, cy: y, r: 5, fill: COLORS[series % COLORS.length] }),
      label(at + 15, y, name, "start"),
    ];
  });
  const xName = label(plot.left + plot.width, size.height - 14, x.name, "end");
  return [...plot.axes, ...paths, ...legend, xName];
}
