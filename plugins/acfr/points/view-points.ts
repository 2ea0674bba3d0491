import { type ByteSource, type Context, defineCommand, quoted, UsageError } from "tk";
import { FIELDS, RECORD_OPTIONS } from "../conventions/options.ts";
import type { Opener } from "../conventions/records.ts";
import { addressOf } from "../conventions/spec.ts";
import { parseTriple } from "./_triple.ts";
import { browserOpener, openInBrowser } from "./viewer/browser.ts";
import { parseColour } from "./viewer/colours.ts";
import type { Layer } from "./viewer/layer.ts";
import { SourceReader } from "./viewer/reader.ts";
import { Scene } from "./viewer/scene.ts";
import { SHAPES } from "./viewer/shapes.ts";
import { parseSources } from "./viewer/source.ts";

const LONGEST_SIDE = 8192;

export default defineCommand({
  summary: "Show points, lines and boxes in a browser, or draw them to a PNG file",
  description: "Serves a page on loopback and prints its address. It runs until the page is closed or Ctrl-C; with " +
    "--pass, also until that source has ended. The options for a source are the defaults of all.",
  input: "none",
  output: "none",
  lingers: true,
  operands: {
    sources: {
      type: "string",
      many: true,
      optional: true,
      placeholder: "SOURCE",
      help: "An address, then any of ;fields= ;binary= ;delimiter= ;colour= ;weight= ;size= ;shape= ;length= ;title= " +
        ";label= ;hide ;pass. Standard input is one more, unless it is listed as - or is a terminal",
    },
  },
  options: {
    ...RECORD_OPTIONS,
    fields: { ...FIELDS, help: "The shape's fields (default x,y,z), and any of id, scalar, r, g, b, a, label, block" },
    colour: {
      type: "string",
      short: "c",
      aliases: ["color"],
      help: "A colour, or MIN:MAX of scalar or z and then FROM:TO, jet, hot, red or green (default 0:1,cyan:magenta)",
    },
    weight: { type: "number", aliases: ["point-size"], default: 1, placeholder: "PIXELS", help: "Of points and lines" },
    size: { type: "integer", min: 1, help: "Keep the latest N records (default 2000000 points, or 200000 shapes)" },
    shape: { type: "string", default: "point", choices: Object.keys(SHAPES), help: "What a record is" },
    length: { type: "number", default: 1, help: "Of each line of the shape axis" },
    title: { type: "string", help: "What the page calls a source" },
    label: { type: "string", help: "Text beside the latest record" },
    pass: { type: "flag", aliases: ["pass-through"], help: "Copy the input to standard output, unchanged" },
    noStdin: { type: "flag", help: "Do not read standard input" },
    zIsUp: { type: "flag", help: "z points up rather than down" },
    orthographic: { type: "flag", help: "Draw without perspective" },
    backgroundColour: { type: "string", aliases: ["background-color"], default: "black", help: "A name, or #RRGGBB" },
    sceneRadius: { type: "number", aliases: ["radius"], min: 1e-6, help: "How much the first view takes in" },
    sceneCenter: { type: "string", aliases: ["scene-centre", "center"], placeholder: "X,Y,Z", help: "What it faces" },
    exitOnEndOfInput: { type: "flag", help: "End when every source has" },
    snapshot: { type: "string", placeholder: "FILE", help: "Serve nothing: draw a PNG file at the end of the input" },
    snapshotSize: { type: "string", default: "1280,720", placeholder: "W,H", help: "Its pixels" },
    port: { type: "integer", min: 0, max: 65_535, default: 0, help: "Listen on this port; 0 picks one" },
    noBrowser: { type: "flag", help: "Only print the address" },
  },
  needs({ operands, options: { snapshot, port, noBrowser } }) {
    const read = operands.sources.map(addressOf);
    if (snapshot !== undefined) return { read, write: [snapshot] };
    const opener = noBrowser ? undefined : browserOpener();
    return { read, net: [`127.0.0.1:${port}`], run: opener ? [opener] : [], env: ["SSH_CONNECTION", "CI"] };
  },
  examples: [
    { task: "Show a lidar's scans, coloured by laser", args: ["--fields", "x,y,z,id,block", "--binary", "3d,2ui"] },
    { task: "Show boxes over a cloud", args: ["cloud.csv;colour=0:5,jet", "boxes.csv;shape=extents;colour=white"] },
    {
      task: "Draw what goes through a pipe",
      args: ["--pass", "--snapshot", "track.png", "--shape", "lines"],
      stdin: "0,0,0\n1.50,2,0\n",
      files: {},
      stdout: "0,0,0\n1.50,2,0\n",
    },
  ],
  run(context) {
    const { options, operands: { sources: specs }, warn } = context, { snapshot, sceneCenter } = options;
    const isTyped = specs.length > 0 && !context.upstream && Deno.stdin.isTerminal() &&
      !specs.map(addressOf).includes("-");
    const sources = parseSources(specs, { ...options, noStdin: options.noStdin || isTyped });
    const passes = sources.some((source) => source.passes), [width, height] = parseSize(options.snapshotSize);
    if (passes && snapshot === "-") throw new UsageError("Standard output cannot take both the snapshot and a source");
    const scene = new Scene(sources, {
      zIsUp: options.zIsUp,
      orthographic: options.orthographic,
      background: parseColour(options.backgroundColour),
      radius: options.sceneRadius,
      centre: sceneCenter === undefined ? undefined : parseTriple("--scene-center", sceneCenter),
    });
    const { readable, writable } = new TransformStream<Uint8Array | string>(), output = writable.getWriter();
    const readAll = (): Promise<void>[] =>
      scene.layers.map((layer) => read(layer, context, output, snapshot === undefined));

    async function draw(file: string): Promise<void> {
      const sink = await context.create(file);
      await Promise.all(readAll());
      await sink.write((await import("./viewer/snapshot.ts")).snapshotOf(scene, width, height));
      await sink.close();
    }

    async function serve(): Promise<void> {
      const { Server } = await import("./viewer/server.ts");
      const server = new Server(scene, options.port, context.signal, ({ values }) => {
        if (!passes) output.write(`${values.map(([, text]) => text).join(",")}\n`).catch(() => {});
      });
      warn(`Viewing at ${server.address}`);
      const opener = options.noBrowser ? undefined : browserOpener();
      if (opener) openInBrowser(opener, server.address);
      const readings = readAll(), all = Promise.all(readings);
      const closed = server.left.then(() => readings[sources.findIndex((source) => source.passes)])
        .then(() => warn("The page was closed, so the viewer has ended"));
      await Promise.race([closed, options.exitOnEndOfInput ? all : all.then(() => closed)]);
    }

    const work = snapshot === undefined ? serve() : draw(snapshot);
    // Whichever of these finds the output already closed has nothing to add.
    work.then(() => output.close(), (error) => output.abort(error)).catch(() => {});
    return relay();

    async function* relay(): AsyncGenerator<Uint8Array | string, void> {
      let isCutOff = true;
      try {
        yield* readable;
        isCutOff = false;
        context.linger!(work);
      } catch (error) {
        isCutOff = false;
        throw error;
      } finally {
        if (isCutOff && snapshot !== undefined) warn("No snapshot was drawn: the output was closed before its end");
      }
    }
  },
});

/**
 * Reads a source into its layer. The bytes of one that passes go to `output` before they are looked at. While a page
 * `isServed`, a short line on a pipe or a socket is skipped: a sender that restarts must not end the view.
 */
async function read(
  layer: Layer,
  context: Opener & Pick<Context, "warn">,
  output: WritableStreamDefaultWriter<Uint8Array | string>,
  isServed: boolean,
): Promise<void> {
  const { passes, title } = layer.source, { reading, upstream } = context;
  let isLive = false;
  const open: Opener["open"] = async (...call) => {
    const source = await context.open(...call);
    isLive = source.size === undefined;
    if (!passes) return source;
    const read: ByteSource["read"] = async (into) => {
      const count = await source.read(into);
      if (count > 0) await output.write(into.slice(0, count));
      return count;
    };
    return { name: source.name, read, close: () => source.close() };
  };
  const reader = await SourceReader.open(
    layer.source,
    { reading, open, upstream: passes ? undefined : upstream },
    upstream,
  );
  if (isServed && isLive) {
    reader.onShortLine = (at) =>
      context.warn("Skipped a line with too few columns; the page counts them. --fields names the columns", at);
  }
  await layer.read(reader);
  if (reader.skipped > 1) context.warn(`${title}: ${reader.skipped} lines had too few columns, and are not shown`);
  if (layer.unplaced > 0) {
    context.warn(`${title}: ${layer.unplaced} records have no finite position, and are not shown`);
  }
  if (passes) await output.close();
}

function parseSize(text: string): number[] {
  const sides = /^(\d+)[,x](\d+)$/.exec(text)?.slice(1).map(Number);
  if (sides?.every((side) => side >= 1 && side <= LONGEST_SIDE)) return sides;
  throw new UsageError(`--snapshot-size takes W,H, each from 1 to ${LONGEST_SIDE}, not ${quoted(text)}`);
}
