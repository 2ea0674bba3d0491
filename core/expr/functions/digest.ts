import { CellsBuilder } from "../../base/cells.ts";
import type { Batch } from "../../vector/batch.ts";
import type { BoundExpression } from "../bound.ts";
import { type Texts, textsOfCells } from "../vectors.ts";
import type { Definition, FunctionTable } from "./definition.ts";

function digest(algorithm: string, title: string): Definition {
  return {
    usage: "text",
    help: `The ${title} digest of its UTF-8 bytes, in hexadecimal`,
    takes: ["text"],
    build(at, subject): BoundExpression {
      // Not an import, which would slow the start of every run. Web Crypto is asynchronous, and has no MD5.
      const { hash } = process.getBuiltinModule("node:crypto");
      function run(batch: Batch): Texts {
        const { bytes, starts, ends } = (subject.run(batch) as Texts).cells(), digests = new CellsBuilder(batch.length);
        for (let row = 0; row < batch.length; row++) {
          digests.pushText(hash(algorithm, bytes.subarray(starts[row], ends[row]), "hex"));
        }
        return textsOfCells(digests.finish());
      }
      return { at, type: "text", run };
    },
  };
}

export const DIGEST_FUNCTIONS: FunctionTable = { md5: digest("md5", "MD5"), sha256: digest("sha256", "SHA-256") };
