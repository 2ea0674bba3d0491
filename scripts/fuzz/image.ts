// The headers of frames, and of image files.
import { crc32 } from "node:zlib";
import { joined, mutate, mutateFields, mutateText } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { agree, tk } from "./shared/tk.ts";

/** OpenCV's types, with the bytes of a pixel. */
const TYPES = [[0, 1], [16, 3], [2, 2], [18, 6], [5, 4], [14, 16]];
const FILTERS = ["flip", "flop", "transpose", "resize=0.5,area", "resize=3,2", "crop=1,1", "encode=png", "encode=jpg"];
const LAYOUT = "fields=t,rows,cols,type,size;binary=t,i,f,uw,ul;rows=2;cols=2;type=3ub";
/** Small, so that a header that only just fits costs little. */
const LIMIT = "--max-record-bytes=1M";

/** Else nearly every damaged PNG is refused for its checksum alone. */
function mendPngHeader(png: Uint8Array): void {
  if (png.length >= 33) new DataView(png.buffer).setUint32(29, crc32(png.subarray(12, 29)));
}

async function tryFile(random: Random, frame: Uint8Array): Promise<void> {
  const format = random.pick(["png", "jpg", "ppm"]),
    read = ["cv-cat", LIMIT, "--file=memory:image", "--output=no-header"];
  const { status, bytes: file } = await tk(["cv-cat", `encode=${format}`, "--output=no-header"], frame);
  if (status !== 0) return;
  const { bytes: pixels } = await tk(read, "", { image: file });
  if (format !== "jpg") agree("A round trip changes the pixels", [...frame.subarray(20)], [...pixels]);
  const image = random.oneIn(3) ? mutate(random, file) : mutateFields(random, file, 0, format === "jpg" ? 200 : 29);
  if (format === "png") mendPngHeader(image);
  await tk(read, "", { image });
}

export default async function (random: Random): Promise<void> {
  const rows = 1 + random.below(9), cols = 1 + random.below(9), [type, pixelBytes] = random.pick(TYPES);
  const header = new Uint8Array(Uint32Array.of(0, 0, rows, cols, type).buffer);
  const frame = joined(header, random.bytes(rows * cols * pixelBytes));
  if (random.oneIn(2)) return await tryFile(random, frame);
  const input = joined(mutateFields(random, frame, 0, 20), frame, frame);
  const layout = random.oneIn(4)
    ? [`--input=${mutateText(random, LAYOUT, [...",;=", "no-header;", "d", "s[4]"])}`]
    : [];
  const args = ["cv-cat", LIMIT, ...layout, random.pick(FILTERS)];
  const whole = await tk(args, input), cut = await tk(args, random.chunks(input));
  agree("Chunks change the frames", [whole.status, whole.stdout], [cut.status, cut.stdout]);
  await tk(["cv-calc", "header", LIMIT, ...layout], input);
}
