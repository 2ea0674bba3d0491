import { printable, quoted } from "tk";
import { asCellText, type Descriptor } from "../descriptor.ts";

/** The validator would ignore the last two, and run the others on a backtracking engine. */
const REFUSED_KEYWORDS = ["pattern", "patternProperties", "$dynamicRef", "$vocabulary"];

/** Gives what is wrong with a value, if anything is. */
export async function compileJsonSchema(descriptor: Descriptor): Promise<(json: unknown) => string | undefined> {
  const { dereference, validate } = await import("@cfworker/json-schema");
  const schema = JSON.parse(asCellText(descriptor.object()));
  const draft = /draft-0?([47])\b/.exec(String(schema.$schema))?.[1] as "4" | "7" | undefined;
  const guarded = <Result>(run: () => Result): Result => {
    try {
      return run();
    } catch (error) {
      throw descriptor.error(`This JSON Schema cannot be used: ${printable((error as Error).message.split("\n")[0])}`);
    }
  };
  const parts = guarded(() => dereference(schema));
  for (const part of Object.values(parts)) {
    if (typeof part === "boolean") continue;
    const refused = REFUSED_KEYWORDS.find((keyword) => keyword in part);
    if (refused) throw descriptor.error(`The keyword ${quoted(refused)} is not supported in a jsonSchema`);
    if (part.$ref !== undefined && !((part.__absolute_ref__ ?? part.$ref) in parts)) {
      throw descriptor.error(`The $ref ${quoted(String(part.$ref))} is not in this schema, and nothing is fetched`);
    }
    // JSON Schema makes `format` an annotation.
    delete part.format;
  }
  return (json) => {
    const last = guarded(() => validate(json, schema, draft ?? "2020-12", parts)).errors.at(-1);
    return last && printable(`${last.instanceLocation}: ${last.error}`);
  };
}
