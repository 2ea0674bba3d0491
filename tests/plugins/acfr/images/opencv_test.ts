import assert from "node:assert/strict";
import { depthOf } from "../../../../plugins/acfr/images/_image.ts";
import { fromHex, pythonWith } from "../../../support/peers.ts";
import { tk, withFiles } from "../../../support/tk.ts";

const { ignore, json: python } = pythonWith("import cv2");
const PRELUDE = `
import cv2, json, struct, zlib, numpy as np
random = np.random.default_rng(1)
cases = []
DEPTHS = "u1 i1 u2 i2 i4 f4 f8".split()
def noise(dtype, channels, rows=12, cols=18):
    return random.integers(0, 256 if dtype == "u1" else 30000, (rows, cols, channels)).astype(dtype)
def frame(image):
    type = DEPTHS.index(image.dtype.str[1:]) + 8 * (np.atleast_3d(image).shape[2] - 1)
    return (struct.pack("<q3I", 0, *image.shape[:2], type) + image.tobytes()).hex()
`;

/** The greatest difference between two frames' samples. */
function difference(ours, theirs) {
  if (ours.length !== theirs.length || ours.subarray(8, 20).join() !== theirs.subarray(8, 20).join()) return Infinity;
  const [a, b] = [ours, theirs].map((bytes) => new (depthOf(bytes[16]).array)(bytes.slice(20).buffer));
  return a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
}

/** Each case is a command line, its input, OpenCV's frame and the difference allowed. */
async function compare(script, cwd = undefined) {
  const cases = await python(`${PRELUDE}${script}\nprint(json.dumps(cases))`, cwd), failures = [];
  for (const [args, input, expected, allowed] of cases) {
    const { bytes, stderr } = await tk(args, fromHex(input)), found = difference(bytes, fromHex(expected));
    if (!(found <= allowed)) failures.push(`${args.join(" ")} of type ${fromHex(expected)[16]}: ${found} ${stderr}`);
  }
  assert.ok(cases.length > 10);
  assert.deepEqual(failures, []);
}

Deno.test("cv-cat's filters agree with OpenCV", { ignore }, () =>
  compare(`
for dtype, channels in ("u1", 1), ("u1", 3), ("u2", 1), ("i2", 4), ("f4", 2), ("f8", 1):
    image = noise(dtype, channels)
    for name, result in ("flip", cv2.flip(image, 0)), ("flop", cv2.flip(image, 1)), ("transpose", cv2.transpose(image)):
        cases.append([["cv-cat", name], frame(image), frame(result), 0])
    for method in "nearest linear area cubic lanczos4".split():
        for size in (9, 6), (6, 4), (7, 5), (36, 24), (25, 31), (40, 5), (1, 1), (18, 12):
            result = cv2.resize(image, size, interpolation=getattr(cv2, "INTER_" + method.upper()))
            isExact = method == "nearest" or size == (9, 6) and method == "area" or (dtype, method) == ("u1", "linear")
            allowed = 0.05 if dtype[0] == "f" else 0 if isExact else 1
            cases.append([["cv-cat", "resize=%d,%d,%s" % (*size, method)], frame(image), frame(result), allowed])`));

Deno.test("cv-calc draws the rectangles that OpenCV does", { ignore }, () =>
  compare(`
for dtype, channels in ("u1", 1), ("u1", 4), ("f4", 3):
    for weight in range(1, 12):
        for box in (9, 8, 30, 24), (33, 20, 4, 3), (-4, 5, 60, 9), (7, 7, 7, 7):
            image = noise(dtype, channels, 32, 40)
            result = cv2.rectangle(image.copy(), box[:2], box[2:], (1, 2, 250), weight)
            args = f"cv-calc draw -f t,rows,cols,type,rectangles -b t,3ui,4i --output fields=t,rows,cols,type --rectangles 1,weight={weight},color/b=1,color/g=2,color/r=250"
            cases.append([args.split(), frame(image)[:40] + struct.pack("<4i", *box).hex() + frame(image)[40:], frame(result), 0])`));

Deno.test("cv-cat reads files as OpenCV does", { ignore }, () =>
  withFiles({}, (folder) =>
    compare(
      `
import os
def add(name, allowed=0):
    cases.append([["cv-cat", "--file", os.path.abspath(name)], "", frame(cv2.imread(name, cv2.IMREAD_UNCHANGED)), allowed])
for dtype in "u1", "u2":
    for extension, channels, options in ("png", 1, []), ("png", 3, []), ("png", 4, []), ("pgm", 1, []), ("ppm", 3, []), ("text.ppm", 3, [cv2.IMWRITE_PXM_BINARY, 0]):
        name = f"{dtype}-{channels}.{extension}"
        cv2.imwrite(name, noise(dtype, channels), options)
        add(name)
for channels in 1, 3:
    for progressive in 0, 1:
        name = f"{channels}-{progressive}.jpg"
        cv2.imwrite(name, cv2.resize(noise("u1", channels, 2, 2), (91, 70)), [cv2.IMWRITE_JPEG_PROGRESSIVE, progressive])
        add(name, 10 if channels == 3 else 2)
def chunk(kind, body): return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
palette = chunk(b"PLTE", bytes(range(256)) * 3)
PASSES = (0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)
for bits, colour, interlaced, more in (1, 0, 0, b""), (4, 0, 0, b""), (8, 4, 0, b""), (16, 4, 1, b""), (8, 2, 1, b""), (8, 3, 1, palette), (2, 3, 0, chunk(b"PLTE", bytes(range(12)))), (8, 3, 0, palette + chunk(b"tRNS", bytes(range(200)))), (8, 2, 0, chunk(b"tRNS", b"\\0\\1" * 3)):
    data = b""
    for left, top, across, down in PASSES if interlaced else [(0, 0, 1, 1)]:
        length = -(-len(range(left, 3, across)) * bits * [1, 0, 3, 1, 2][colour] // 8)
        for _ in range(top, 11 if length else 0, down):
            data += bytes([random.integers(5)]) + (b"\\1" * length if colour == 2 and more else random.bytes(length))
    name = f"{bits}-{colour}-{interlaced}-{len(more)}.png"
    with open(name, "wb") as file:
        file.write(b"\\x89PNG\\r\\n\\x1a\\n" + chunk(b"IHDR", struct.pack(">2I5B", 3, 11, bits, colour, 0, 0, interlaced)) + more + chunk(b"IDAT", zlib.compress(data)) + chunk(b"IEND", b""))
    add(name)`,
      folder,
    )));

Deno.test("OpenCV reads the files that cv-cat writes", { ignore }, async () => {
  const files = {}, expected = {};
  for (
    const [format, types] of Object.entries({ png: [0, 16, 2, 18], tiff: [0, 16, 2, 18], ppm: [0, 16], jpg: [16] })
  ) {
    for (const type of types) {
      const size = (type & 2 ? 2 : 1) * (type < 16 ? 1 : 3), name = `${type}.${format}`;
      const pixels = new Uint8Array(35 * size).map((_, at) => format === "jpg" ? 20 + at % 3 * 100 : at);
      const framing = `no-header;rows=5;cols=7;type=${type}`;
      files[name] = (await tk(["cv-cat", "--input", framing, `encode=${format}`], pixels)).bytes;
      expected[name] = (await tk(["cv-cat", "--input", framing, "--output", "fields=t,rows,cols,type"], pixels)).bytes;
    }
  }
  const script = `${PRELUDE}import os\nprint(json.dumps({name: frame(cv2.imread(name, -1)) for name in os.listdir()}))`;
  const read = await withFiles(files, (folder) => python(script, folder));
  for (const name in files) {
    assert.ok(difference(fromHex(read[name]), expected[name]) <= (name.endsWith("jpg") ? 3 : 0), name);
  }
});
