import { type Batch, type Context, defineCommand, RecordStream, systemError } from "tk";
import { Site } from "./site.ts";

export default defineCommand({
  summary: "Show a table as a web page, with downloads in every format",
  description: "The page is at / and the whole table at /data.csv, /data.json, /data.parquet and so on. One FILE is " +
    "read again for each request. Any other input is read to its end first, and held in memory.",
  options: {
    host: { type: "string", default: "127.0.0.1", placeholder: "ADDRESS", help: "Listen here; 0.0.0.0 is open to all" },
    port: { type: "integer", short: "p", min: 0, max: 65_535, default: 8000, help: "Listen on this port; 0 picks one" },
    allowHost: { type: "string", many: true, placeholder: "NAME", help: "Also answer requests for this host name" },
    rows: { type: "integer", short: "n", min: 0, max: 100_000, default: 100, help: "Records in the preview" },
  },
  output: "none",
  needs: ({ options }) => ({ net: [`${bare(options.host)}:${options.port}`] }),
  examples: [
    { task: "Look at a file in a browser", args: ["sales.csv"] },
    { task: "Offer it to the local network", args: ["sales.csv", "--host", "0.0.0.0", "--port", "8080"] },
  ],
  async run(context): Promise<void> {
    const { options: { host, port, allowHost, rows }, files, warn, signal } = context;
    const site = new Site({
      title: files.map((file) => file === "-" ? "data" : file.replace(/.*[/\\]|[?#].*/g, "")).join(", "),
      previewRows: rows,
      listensOn: bare(host),
      hostNames: allowHost,
      read: await rereadable(context),
      encode: (records, to) => context.encode(records, { to }),
      warn,
    });
    let server: Deno.HttpServer<Deno.NetAddr>;
    try {
      server = Deno.serve({ hostname: bare(host), port, signal, onListen() {} }, (request) => site.answer(request));
    } catch (error) {
      throw systemError(`listen on ${host}:${port}`, error, "--port 0 picks a free port");
    }
    warn(`Serving at http://${host.includes(":") ? `[${bare(host)}]` : host}:${server.addr.port}/ until Ctrl-C`);
    await server.finished;
  },
});

function bare(host: string): string {
  return host.replace(/^\[(.*)\]$/, "$1");
}

/** Gives a function that gives the table from its start. */
async function rereadable(
  { input, files, read }: Pick<Context, "input" | "files" | "read">,
): Promise<() => Promise<RecordStream>> {
  if (files.length === 1 && files[0] !== "-" && await Deno.stat(files[0]).then(({ isFile }) => isFile, () => false)) {
    await input.close();
    return () => read(files[0]);
  }
  const batches: Batch[] = [];
  for await (const batch of input) batches.push(batch.keep());
  // Taken afresh, or each batch would go on holding whatever a format decoded of it.
  const all = (batch: Batch): Batch => batch.take(new Int32Array(batch.length).map((_, row) => row));
  return () =>
    Promise.resolve(new RecordStream(input.schema, batches.values().map(all), { writing: input.hints.writing }));
}
