import assert from "node:assert/strict";
import { VERSION } from "../../core/base/version.ts";
import { compileFor } from "../../scripts/build/compile.ts";
import { thirdPartyNotices } from "../../scripts/build/notices.ts";
import { writeRelease } from "../../scripts/build/release.ts";
import { IS_COMPILED, shell, TK } from "../support/executable.ts";
import { withFiles } from "../support/tk.ts";

Deno.test("a runtime that cannot be downloaded points to the offline build", () =>
  withFiles({ "empty.js": "" }, async (folder) => {
    const proxy = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    let refused = 0;
    const refusing = (async () => {
      for await (const connection of proxy) refused++, connection.close();
    })();
    const address = `http://127.0.0.1:${proxy.addr.port}`;
    const proxies = { ALL_PROXY: address, HTTPS_PROXY: address, NO_PROXY: "" };
    const lowerCase = Object.fromEntries(Object.entries(proxies).map(([name, value]) => [name.toLowerCase(), value]));
    const env = { ...proxies, ...lowerCase, DENO_DIR: `${folder}/cache`, DENO_NO_UPDATE_CHECK: "1" };
    try {
      await assert.rejects(
        compileFor("aarch64-apple-darwin", ["--output", `${folder}/tk`, `${folder}/empty.js`], env),
        /^Error: Cannot download Deno's runtime for aarch64-apple-darwin[^]*deno task build:offline/,
      );
      assert.ok(refused > 0);
    } finally {
      proxy.close();
      await refusing;
    }
  }));

Deno.test(
  "a release holds a binary that runs, its licences and sums",
  { ignore: !IS_COMPILED },
  () =>
    withFiles({ "stand-in.exe": "MZ" }, async (cwd) => {
      const binaries = { "x86_64-unknown-linux-gnu": TK[0], "aarch64-pc-windows-msvc": `${cwd}/stand-in.exe` };
      await writeRelease(`${cwd}/release`, binaries, await thirdPartyNotices(Deno.version.deno));
      const linux = `tk-${VERSION}-x86_64-unknown-linux-gnu`, windows = `tk-${VERSION}-aarch64-pc-windows-msvc`;
      const script =
        `cd release && ls && sha256sum -c SHA256SUMS && tar -xzf *.tar.gz && ls ${linux} && ${linux}/tk -V`;
      assert.deepEqual((await shell(script, { cwd, env: { LC_ALL: "C" } })).stdout.trimEnd().split("\n"), [
        ...["SHA256SUMS", `${windows}.zip`, `${linux}.tar.gz`],
        ...[`${linux}.tar.gz: OK`, `${windows}.zip: OK`],
        ...["LICENSE", "THIRD-PARTY-NOTICES.txt", "tk", `tk ${VERSION}`],
      ]);
      if ((await shell("command -v unzip")).status === 0) {
        assert.equal((await shell(`unzip -p release/*.zip ${windows}/tk.exe`, { cwd })).stdout, "MZ");
      }

      const notices = Deno.readTextFileSync(`${cwd}/release/${linux}/THIRD-PARTY-NOTICES.txt`);
      const names = Array.from(notices.matchAll(/^-{80}\n(\S+) \d/gm), ([, name]) => name);
      assert.match(notices, /the Deno authors\s+Permission is hereby granted/);
      assert.match(notices, /^saxes .*\n\nBy Louis-Dominique Dubeau[^]{0,300}Permission to use, copy, modify/m);
      assert.doesNotMatch(notices, /Internet Systems Consortium|<owner>/);
      // jpeg-js gives this notice only in a comment.
      assert.match(notices, /Copyright \(c\) 2008, Adobe Systems/);
      assert.match(notices, /standard text of BSD-3-Clause.*\n\nRedistribution and use/);
      // One that is imported, one that another brings, and one that only a Worker holds.
      for (const name of ["yaml", "xmlchars", "sucrase"]) assert.ok(names.includes(name), name);
      // One for developers, and one that sucrase depends on but does not import.
      for (const name of ["typescript", "commander"]) assert.ok(!names.includes(name), name);
    }),
);
