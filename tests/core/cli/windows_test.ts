// What tk decides when told that it is on Windows. What Windows then does is left to scripts/build/smoke.sh.
import assert from "node:assert/strict";
import { findExternal } from "../../../core/cli/external.ts";
import { absolutePath } from "../../../core/io/paths.ts";
import { configFolder } from "../../../core/sandbox/config-folder.ts";
import { specialPath } from "../../../core/sandbox/least-privilege.ts";
import { covers, unite } from "../../../core/sandbox/rights.ts";
import { tk, withFiles } from "../../support/tk.ts";

/** Runs `use` with some members of `Deno` replaced. */
async function pretending(members, use) {
  const real = Object.fromEntries(Object.keys(members).map((name) => [name, Deno[name]]));
  Object.assign(Deno, members);
  try {
    return await use();
  } finally {
    Object.assign(Deno, real);
  }
}

// Only Windows has SIGBREAK to listen for.
const WINDOWS = { build: { ...Deno.build, os: "windows" }, addSignalListener() {}, removeSignalListener() {} };
const environment = (variables) => ({ env: { get: (name) => variables[name] } });

/** A machine that has only these paths, each with where it really is. */
function disk(cwd, paths = {}) {
  const realPathSync = (path) => paths[path] ?? assert.fail(`${path} is not there`);
  return { ...WINDOWS, cwd: () => cwd, realPathSync };
}

Deno.test("a Windows path is made absolute on its drive or its share", () =>
  pretending(disk("C:\\"), () => {
    assert.equal(absolutePath("data\\..\\a.csv"), "C:/a.csv");
    assert.equal(absolutePath("D:\\data\\\\.\\logs\\"), "D:/data/logs");
    assert.equal(absolutePath("\\\\nas\\logs\\old\\..\\a.csv"), "//nas/logs/a.csv");
  }));

Deno.test("a right to a Windows folder covers its new files, however it is spelled", () =>
  pretending(disk("C:\\", { "c:\\data\\": "C:\\Data", "C:/DATA": "C:\\Data", "C:\\": "C:\\" }), () => {
    assert.ok(covers("write", "C:/DATA", "c:\\data\\new.csv"));
    assert.ok(!covers("write", "C:/DATA", "c:\\data\\..\\new.csv"));
    assert.ok(!covers("write", "C:/DATA", "C:\\Data2\\new.csv"));
  }));

Deno.test("a run keeps its rights for a Windows device, share or mapped drive", () =>
  pretending(disk("C:\\work", { "Z:\\": "\\\\nas\\logs\\" }), () => {
    for (const path of ["NUL", "\\\\.\\pipe\\feed", "\\\\nas\\logs\\a.csv", "//nas/logs/a.csv", "Z:\\a.csv"]) {
      assert.equal(specialPath(unite({ read: [path] })), path);
    }
    assert.equal(specialPath(unite({ read: ["C:\\a.csv", "null.csv", "dev\\a.csv"] })), undefined);
  }));

Deno.test("a Windows device is opened without being looked at or replaced", () =>
  withFiles({ device: "" }, (folder) => {
    const { openSync } = Deno;
    const machine = { ...WINDOWS, openSync: (path, how) => openSync(path === "COM1" ? `${folder}/device` : path, how) };
    return pretending(machine, async () => {
      assert.equal((await tk(["cat", "-o", "COM1"], "a\n1\n")).stderr, "");
      assert.equal(Deno.readTextFileSync(`${folder}/device`), "a\n1\n");
      assert.equal((await tk(["cat", "COM1"])).stdout, "a\n1\n");
    });
  }));

const REFUSALS = {
  "a drive letter is no scheme": [["cat", "c:\\none.csv"], /^tk[^:]*: Cannot read "c:\\+none.csv": No such file/],
  "a pattern is expanded by tk": [["cat", "*.none"], /none matches/],
  "a Unix socket is refused": [["cat", "local:feed.sock"], /does not have on Windows\nhint: Use tcp:127.0.0.1:PORT/],
};

for (const [name, [args, message]] of Object.entries(REFUSALS)) {
  Deno.test(`on Windows ${name}`, async () => {
    const { status, stderr } = await pretending(WINDOWS, () => tk(args));
    assert.match(stderr, message);
    assert.equal(status, 2);
  });
}

Deno.test("a file that another Windows program holds open is left whole, with a message", () =>
  withFiles({ "out.csv": "old\n" }, async (folder) => {
    const renameSync = () => {
      throw new Error("In use (os error 32): rename");
    };
    const { stderr } = await pretending(
      { ...WINDOWS, renameSync },
      () => tk(["cat", "-o", `${folder}/out.csv`], "a\n"),
    );
    assert.match(stderr, /open in another program/);
    assert.deepEqual(Array.from(Deno.readDirSync(folder), ({ name }) => name), ["out.csv"]);
    assert.equal(Deno.readTextFileSync(`${folder}/out.csv`), "old\n");
  }));

Deno.test("a GitHub annotation names a Windows path with forward slashes", () =>
  withFiles({ "data\\a.csv": "a,a\n1,2\n" }, async (folder) => {
    const { stdout } = await pretending(WINDOWS, () => tk(["check", `${folder}/data\\a.csv`, "--report", "github"]));
    assert.ok(stdout.startsWith(`::error file=${folder}/data/a.csv,`), stdout);
  }));

Deno.test("APPDATA holds the settings on Windows, and is passed over where it is a relative path", async () => {
  const variables = environment({ APPDATA: "C:\\Users\\Ana\\AppData", HOME: "/home/ana" });
  assert.equal(await pretending({ ...WINDOWS, ...variables }, configFolder), "C:\\Users\\Ana\\AppData/tk");
  assert.equal(await pretending(variables, configFolder), "/home/ana/.config/tk");
});

Deno.test("on Windows tk-NAME is an .exe in an absolute folder of PATH", async () => {
  const machine = { ...WINDOWS, ...environment({ PATH: ".;bin;C:\\tools" }), statSync: () => ({ isFile: true }) };
  assert.equal(await pretending(machine, () => findExternal("area")), "C:\\tools/tk-area.exe");
});
