// A format: tk --plugin nmea.ts cat track.nmea, or from a receiver, tk --plugin nmea.ts cat --from nmea tcp:HOST:10110
import {
  type ByteSource,
  defineFormat,
  definePlugin,
  InputError,
  quoted,
  readChunks,
  RecordStream,
  type Value,
} from "tk";

const SCHEMA = [
  { name: "utc", type: "string" },
  { name: "lat", type: "float64" },
  { name: "lon", type: "float64" },
  { name: "quality", type: "uint8" },
  { name: "satellites", type: "uint8" },
  { name: "altitude", type: "float64" },
] as const;
/** The standard allows 82 characters, and some receivers use more. */
const LONGEST_LINE = 1024;

async function* lines(source: ByteSource): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of readChunks(source)) {
    const arrived = (rest + decoder.decode(chunk, { stream: true })).split("\n");
    rest = arrived.pop()!;
    yield* arrived;
    if (rest.length > LONGEST_LINE) break;
  }
  yield rest;
}

/** From `ddmm.mmm` and a point of the compass, to eight decimals: about a millimetre. */
function degrees(text: string, side: string): number | null {
  if (text === "") return null;
  const size = Math.floor(Number(text) / 100) + Number(text) % 100 / 60;
  return Number((side === "S" || side === "W" ? -size : size).toFixed(8));
}

async function* fixes(source: ByteSource): AsyncGenerator<Value[]> {
  let line = 0;
  for await (const text of lines(source)) {
    const at = { source: source.name, line: ++line };
    if (text.trim() === "") continue;
    const [, body, checksum] = /^[$!]([^*]*)\*([0-9a-f]{2})\r?$/i.exec(text) ?? [];
    if (body === undefined) throw new InputError(`Expected an NMEA sentence, found ${quoted(text)}`, { at });
    if ([...body].reduce((sum, character) => sum ^ character.charCodeAt(0), 0) !== parseInt(checksum, 16)) {
      throw new InputError(`The checksum ${checksum} does not match the sentence`, { at });
    }
    const [kind, time, lat, north, lon, east, quality, satellites, , altitude] = body.split(",");
    if (!kind.endsWith("GGA")) continue;
    if (altitude === undefined) throw new InputError("This GGA sentence has too few fields", { at });
    const numbers = [quality, satellites, altitude].map((field) => field === "" ? null : Number(field));
    yield [time.replace(/^(..)(..)/, "$1:$2:"), degrees(lat, north), degrees(lon, east), ...numbers];
  }
}

const nmea = defineFormat({
  summary: "The position fixes (GGA) among NMEA 0183 sentences",
  read: (source) => RecordStream.fromRows(SCHEMA, fixes(source), { close: () => source.close() }),
});

export default definePlugin({ api: 1, name: "nmea", formats: { nmea } });
