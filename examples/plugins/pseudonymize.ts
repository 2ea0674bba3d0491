// A command that needs a grant: tk --plugin pseudonymize.ts --allow-read=key.txt pseudonymize email --key key.txt a.csv
import { type Batch, defineCommand, definePlugin, findColumn, quoted, readAll, UsageError } from "tk";

const PSEUDONYM_BYTES = 12;

const pseudonymize = defineCommand({
  summary: "Replace a column with keyed hashes, so that records still join but name nobody",
  options: { key: { type: "string", required: true, placeholder: "FILE", help: "The file that holds the secret" } },
  operands: { column: { type: "string", help: "The column to replace" } },
  needs: ({ options }) => ({ read: [options.key] }),
  examples: [{
    task: "The same name always gets the same pseudonym",
    args: ["user", "--key", "key.txt"],
    files: { "key.txt": "secret" },
    stdin: "user,visits\nu1,3\n,4\nu1,5\n",
    stdout: "user,visits\n8a629605d37d74d6c872140b,3\n,4\n8a629605d37d74d6c872140b,5\n",
  }],
  async run({ input, options, operands, open }) {
    const secret = new Uint8Array(await readAll(await open(options.key, { decompress: false })));
    if (secret.length === 0) throw new UsageError(`${options.key} is empty`);
    const key = await crypto.subtle.importKey("raw", secret, { name: "HMAC", hash: "SHA-256" }, false, ["sign"]);
    const encoder = new TextEncoder();

    async function pseudonym(text: string): Promise<string> {
      if (text === "") return "";
      const hash = new Uint8Array(await crypto.subtle.sign("HMAC", key, encoder.encode(text)), 0, PSEUDONYM_BYTES);
      return Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("");
    }

    const target = findColumn(input.schema, operands.column);
    if (target === undefined) throw new UsageError(`No column is named ${quoted(operands.column)}`);
    const schema = input.schema.with(target, { name: input.schema[target].name, type: "string" });
    async function* batches(): AsyncGenerator<Batch> {
      for await (const batch of input) {
        const pseudonyms = await Promise.all(batch.strings(target!).map(pseudonym));
        yield batch.reshape(schema, schema.map((_, column) => column === target ? pseudonyms : column));
      }
    }
    return input.derive(schema, batches());
  },
});

export default definePlugin({ api: 1, name: "pseudonymize", commands: { pseudonymize } });
