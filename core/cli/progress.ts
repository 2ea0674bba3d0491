import type { ByteSource } from "../io/bytes.ts";
import type { StandardStreams } from "./run.ts";
import { terminalWidth } from "./screen.ts";

const QUIET_MS = 1000;
const REDRAW_MS = 200;
const WIDEST_BAR = 30;
const ERASE_LINE = "\r\x1b[K";

/** How far reading has come. `total` is absent if any input is of unknown length. */
export interface Progress {
  readonly bytes: number;
  readonly total?: number;
  readonly seconds: number;
}

/** The same streams, with a line on standard error that shows how far their input has been read. */
export function withProgress(streams: StandardStreams, quietMs: number = QUIET_MS): StandardStreams {
  /** By name, since a stacked file is opened once for its header and again in its turn. */
  const inputs = new Map<string, { bytes: number; size?: number }>();
  let openCount = 0, isShown = false, hasShownOutput = false, quietSince = 0, startedAt: number | undefined;
  let timer: ReturnType<typeof setInterval> | undefined;

  function draw(): void {
    if (Date.now() - quietSince < quietMs) return;
    let bytes = 0, total = 0;
    for (const input of inputs.values()) [bytes, total] = [bytes + input.bytes, total + (input.size ?? NaN)];
    // Live records on the screen show for themselves that something is happening.
    if (bytes === 0 || (hasShownOutput && !total)) return;
    const seconds = (Date.now() - startedAt!) / 1000;
    // The cursor is left at the start, so that whatever another program prints takes the line's place.
    streams.error(`${ERASE_LINE}${progressLine({ bytes, total: total || undefined, seconds }, terminalWidth() - 1)}\r`);
    isShown = true;
  }

  function erase(): void {
    if (isShown) streams.error(ERASE_LINE);
    isShown = false;
  }

  function makeWay(): void {
    erase();
    quietSince = Date.now();
  }

  function watch(source: ByteSource): ByteSource {
    if (source.name === "stdin" && Deno.stdin.isTerminal()) return source;
    const input = { bytes: 0, size: source.size };
    inputs.set(source.name, input);
    if (startedAt === undefined) quietSince = startedAt = Date.now();
    timer ??= setInterval(draw, REDRAW_MS);
    openCount++;
    let isOpen = true;
    function end(): void {
      if (isOpen && --openCount === 0) {
        timer = void clearInterval(timer);
        erase();
      }
      isOpen = false;
    }
    async function counted(reading: number | Promise<number>): Promise<number> {
      const count = await reading;
      input.bytes += count;
      if (count === 0) end();
      return count;
    }
    return {
      ...source,
      name: source.name,
      size: source.size,
      read: (into) => counted(source.read(into)),
      readAt: source.readAt && ((into, position) => counted(source.readAt!(into, position))),
      close: () => (end(), source.close()),
    };
  }

  async function write(chunk: Uint8Array): Promise<void> {
    if (streams.screen?.isTerminal) makeWay();
    hasShownOutput = streams.screen?.isTerminal ?? false;
    const before = Date.now();
    await streams.output.write(chunk);
    // A reader that keeps us waiting is likely a pager, which owns the screen.
    if (Date.now() - before > REDRAW_MS) makeWay();
  }

  const output = { ...streams.output, write, close: () => (erase(), streams.output.close()) };
  return { ...streams, watch, output, error: (text) => (makeWay(), streams.error(text)) };
}

export function progressLine({ bytes, total, seconds }: Progress, width: number): string {
  const rate = `${byteSize(bytes / seconds)}/s`;
  if (total === undefined) return `${byteSize(bytes)}  ${rate}  ${clock(seconds)}`.slice(0, width);
  const done = Math.min(1, bytes / total), percent = `${Math.floor(done * 100)}%`.padStart(4);
  const figures = `${percent}  ${byteSize(bytes)} of ${byteSize(total)}  ${rate}  ${
    clock(seconds / done - seconds)
  } left`;
  const barWidth = Math.max(0, Math.min(WIDEST_BAR, width - figures.length - 1));
  return `${"█".repeat(Math.round(done * barWidth)).padEnd(barWidth, "░")} ${figures}`.slice(0, width);
}

function byteSize(bytes: number): string {
  const power = Math.max(0, Math.min(4, Math.floor(Math.log10(bytes) / 3))), scaled = bytes / 1000 ** power;
  return `${scaled.toFixed(power > 0 && scaled < 100 ? 1 : 0)} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}

function clock(seconds: number): string {
  const whole = Math.ceil(seconds), padded = (value: number): string => String(value).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${padded(minutes % 60)}`}:${padded(whole % 60)}`;
}
