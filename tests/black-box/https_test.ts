import assert from "node:assert/strict";
import { shell } from "../support/executable.ts";
import { peer } from "../support/peers.ts";
import { withFiles } from "../support/tk.ts";

const { ignore } = peer("openssl", ["version"]);
const CERTIFY = `set -e
  request() { openssl req -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes "$@"; }
  request -x509 -subj /CN=authority -keyout ca.key -out ca.pem
  request -subj /CN=server -keyout server.key |
    openssl x509 -req -CA ca.pem -CAkey ca.key -set_serial 1 -extfile <(echo subjectAltName=IP:127.0.0.1) -out server.pem`;

Deno.test(
  "HTTPS is read from a server whose authority is trusted, and from no other",
  { ignore },
  () =>
    withFiles({}, async (cwd) => {
      const made = await shell(CERTIFY, { cwd });
      assert.equal(made.status, 0, made.stderr);
      const [cert, key] = ["pem", "key"].map((kind) => Deno.readTextFileSync(`${cwd}/server.${kind}`));
      await using server = Deno.serve(
        { hostname: "127.0.0.1", port: 0, cert, key, onListen() {} },
        () => new Response('{"n":1}\n{"n":2}\n'),
      );
      const read = `tk cat https://127.0.0.1:${server.addr.port}/a.jsonl`, env = { NO_PROXY: "127.0.0.1" };

      const trusted = await shell(`DENO_CERT=ca.pem ${read}`, { cwd, env });
      assert.equal(trusted.stdout, "n\n1\n2\n", trusted.stderr);
      const unknown = await shell(read, { cwd, env });
      assert.match(unknown.stderr, /Cannot read https:.*certificate/);
      assert.deepEqual([unknown.status, unknown.stdout], [2, ""]);
    }),
);
