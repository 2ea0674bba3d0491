import assert from "node:assert/strict";
import { shell } from "../support/executable.ts";
import { peer } from "../support/peers.ts";
import { withFiles } from "../support/tk.ts";

const SSHD = "/usr/sbin/sshd";
const ignore = peer("parallel", ["--minversion", "1"]).ignore || peer(SSHD, ["-V"]).ignore || Deno.uid() !== 0;

function freePort() {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  listener.close();
  return listener.addr.port;
}

Deno.test("GNU parallel spreads shards over ssh", { ignore }, () => {
  const rows = Array.from({ length: 20_000 }, (_, n) => `k${n % 5},${n / 8}\n`).join(""), port = freePort();
  return withFiles({ "a.csv": `key,x\n${rows}` }, async (cwd) => {
    await shell(`ssh-keygen -q -t ed25519 -N '' -f key && mkdir -p /run/sshd && cp "$(command -v tk)" tk`, { cwd });
    const settings = [`ListenAddress 127.0.0.1:${port}`, `HostKey ${cwd}/key`, `AuthorizedKeysFile ${cwd}/key.pub`];
    Deno.writeTextFileSync(
      `${cwd}/sshd`,
      [...settings, "StrictModes no", "PidFile none", "UsePAM no"].join("\n"),
    );
    Deno.writeTextFileSync(`${cwd}/known`, `[127.0.0.1]:${port} ${Deno.readTextFileSync(`${cwd}/key.pub`)}`);
    const server = new Deno.Command(SSHD, { args: ["-D", "-f", `${cwd}/sshd`], stdout: "null", stderr: "null" })
      .spawn();
    try {
      const ssh = `ssh -F none -p ${port} -i key -o UserKnownHostsFile=known -o BatchMode=yes -o ConnectionAttempts=10`;
      const job = `${cwd}/tk stats ${cwd}/a.csv`;
      const spread = await shell(
        `parallel --will-cite -q --sshlogin '2/${ssh} 127.0.0.1' ${job} --shard {}/4 --partial ::: $(seq 4) | tk merge`,
        { cwd },
      );
      assert.match(spread.stdout, /^x,float,20000,/m, spread.stderr);
      assert.equal(spread.stdout, (await shell(job, { cwd })).stdout);
    } finally {
      server.kill();
      await server.status;
    }
  });
});
