/** `tk/node`, apart since only Node and Deno have `node:stream`. */

import { Transform } from "node:stream";
import { type CsvObjectOptions, objectParser } from "../../core/api/library/objects.ts";

/** `parse` for `pipeline`: bytes in, and arrays or, with `header`, objects out. */
export function parseTransform(options?: CsvObjectOptions): Transform {
  const parser = objectParser(options, (row) => transform.push(row));
  function attempt(work: () => void, done: (error?: Error) => void): void {
    try {
      work();
    } catch (error) {
      return done(error as Error);
    }
    done();
  }
  const transform: Transform = new Transform({
    readableObjectMode: true,
    decodeStrings: false,
    transform: (chunk, _, done) => attempt(() => parser.push(chunk), done),
    flush: (done) => attempt(() => parser.end(), done),
  });
  return transform;
}
