import { type Chunks, type Context, defineCommand, quoted, UsageError } from "tk";
import { encodeText } from "tk/internal";

const DEFAULT_PAGER = "less -S";

export default defineCommand({
  summary: "Page through the records as a table",
  description: "The pager is the command in $PAGER, or else `less -S`, in which the arrow keys scroll sideways too. " +
    "No column is cut or left out. Input is read only as far as the pager asks. Where standard output is no " +
    "terminal, or there is no pager, the table is just written.",
  needs: () => Deno.stdout.isTerminal() ? { run: [pagerCommand()[0]], env: ["PAGER"] } : {},
  ownsScreen: true,
  examples: [{
    task: "Look at a table",
    args: [],
    stdin: "city,temp\nOslo,-1.5\nLima,19\n",
    stdout: "city  temp\n────  ────\nOslo  -1.5\nLima    19\n",
  }],
  async run({ input, writing, encode, host, defer }) {
    if (host.hasNext) return input;
    if (!writing.isTerminal) return input.derive(input.schema, input, { to: "table" });
    // A pager may show escape codes as they are.
    const text = await encode(input, { to: "table", ...writing, width: 0, color: false }), pager = startPager();
    return pager ? await page(text, pager, defer) : text;
  },
});

/** $PAGER goes through the shell only if it must, since a signal to the shell does not reach the pager. */
function pagerCommand(): string[] {
  const line = Deno.env.get("PAGER")?.trim() || DEFAULT_PAGER;
  if (/^[\w./ -]+$/.test(line)) return line.split(/ +/);
  return Deno.build.os === "windows" ? ["cmd", "/c", line] : ["/bin/sh", "-c", line];
}

function pagerFailure(what: string): UsageError {
  return new UsageError(`The pager ${quoted(Deno.env.get("PAGER") || DEFAULT_PAGER)} ${what}`, {
    hint: "Set PAGER to a command that shows its standard input",
  });
}

function startPager(): Deno.ChildProcess | undefined {
  const [program, ...args] = pagerCommand();
  try {
    return new Deno.Command(program, { args, stdin: "piped", stdout: "inherit", stderr: "inherit" }).spawn();
  } catch (error) {
    if (error instanceof Deno.errors.NotFound && !Deno.env.get("PAGER")) return undefined;
    throw pagerFailure(error instanceof Deno.errors.NotFound ? "was not found" : "cannot be run");
  }
}

async function page(text: Chunks, pager: Deno.ChildProcess, defer: Context["defer"]): Promise<void> {
  const pipe = pager.stdin.getWriter();
  let isOpen = true;
  const closed = pager.status.finally(() => isOpen = false);
  // An interrupted run must not leave the pager holding the terminal.
  defer(async () => {
    if (isOpen) pager.kill();
    await closed;
  });

  async function feed(): Promise<void> {
    try {
      for await (const chunk of text) {
        const bytes = typeof chunk === "string" ? encodeText(chunk) : chunk;
        // Writing fails once the user has left the pager.
        if (!await pipe.write(bytes).then(() => true, () => false)) return;
      }
    } finally {
      await pipe.close().catch(() => {});
    }
  }
  // A quiet socket does not outlast the pager. An error waits for it, or would be lost behind its screen.
  await Promise.race([feed(), closed]).finally(() => closed);
  const { code, signal } = await closed;
  if (code !== 0 && !signal) throw pagerFailure(`failed with status ${code}`);
}
