import { type Context } from "tk";
import { readChunks } from "tk/internal";
import type { Descriptor } from "../descriptor.ts";
import type { FileLog } from "../findings.ts";

const ALGORITHMS = ["md5", "sha1", "sha256", "sha384", "sha512"];

/** The check of a resource's `bytes` and `hash`, if it states either. */
export function integrityCheck(
  resource: Descriptor,
  files: readonly string[],
  host: Pick<Context, "open">,
): ((log: FileLog) => Promise<void>) | undefined {
  const bytes = resource.find("bytes")?.count(), hash = resource.find("hash")?.string().toLowerCase() || undefined;
  if (bytes === undefined && hash === undefined) return undefined;
  const [, algorithm = "md5", digest] = /^(?:(\w+):)?([\da-f]+)$/.exec(hash ?? "0") ?? [];
  if (digest === undefined || !ALGORITHMS.includes(algorithm)) {
    throw resource.get("hash").error("This hash is not supported", `Give hex digits by ${ALGORITHMS.join(", ")}`);
  }
  return async (log) => {
    const hasher = hash === undefined ? undefined : (await import("node:crypto")).createHash(algorithm);
    let size = 0;
    for (const file of files) {
      for await (const chunk of readChunks(await host.open(file, { decompress: false }))) {
        size += chunk.length;
        hasher?.update(chunk);
      }
    }
    if (bytes !== undefined && size !== bytes) {
      log.add("byte-count", 0, () => ({ message: `Expected ${bytes} bytes, found ${size}`, content: [String(size)] }));
    }
    const found = hasher?.digest("hex") ?? digest;
    if (found !== digest) {
      log.add(
        "hash-count",
        0,
        () => ({ message: `Expected the ${algorithm} hash ${digest}, found ${found}`, content: [found] }),
      );
    }
  };
}
