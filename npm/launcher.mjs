#!/usr/bin/env node
// The `tk` that npm installs. It runs tk's source on the Deno that npm put beside it, and needs no install script.
import { spawn } from "node:child_process";
import { fstatSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { fileURLToPath } from "node:url";

const WINDOWS = process.platform === "win32";
const RUNTIME = `@deno/${process.platform}-${process.arch}${process.platform === "linux" ? "-glibc" : ""}`;
const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

function fail(message, hint) {
  process.stderr.write(`tk: ${message}\nhint: ${hint}\n`);
  process.exit(2);
}

function findDeno() {
  try {
    return createRequire(import.meta.url).resolve(`${RUNTIME}/deno${WINDOWS ? ".exe" : ""}`);
  } catch {
    // npm leaves it out under --omit=optional, and on a system for which it has none.
    return "deno";
  }
}

/** The standard streams, and each descriptor that an argument names, as `<(command)` does. Node closes the others. */
function descriptors(args) {
  const stdio = [0, 1, 2];
  for (const [, digits] of args.join(" ").matchAll(/\/(?:dev|proc\/self)\/fd\/(\d+)/g)) {
    try {
      fstatSync(Number(digits));
      stdio[digits] = Number(digits);
    } catch {
      // It is not open, which tk will say.
    }
  }
  return Array.from(stdio, (descriptor) => descriptor ?? "ignore");
}

const args = process.argv.slice(2);
// Without lazy caching, the first run would also fetch the packages that only tk's developers need.
const running = ["run", "--quiet", "--allow-all", "--no-prompt", "--frozen", "--unstable-npm-lazy-caching"];
const child = spawn(findDeno(), [...running, "--config", own("deno.json"), own("main.ts"), ...args], {
  stdio: descriptors(args),
  env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", TK_LAUNCHER: process.argv[1] },
});

// Windows' console tells the child itself, and `kill` there would end it before it had cleaned up.
for (const signal of WINDOWS ? ["SIGINT", "SIGBREAK"] : ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR2"]) {
  process.on(signal, () => WINDOWS || child.kill(signal));
}
child.on("error", ({ message }) => {
  fail(`Cannot start Deno: ${message}`, `Install tk with its optional dependency ${RUNTIME}, or put deno on PATH`);
});
child.on("exit", (status, signal) => {
  if (signal === null) process.exit(status);
  // A shell leaves a loop only if the program died of the signal.
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]);
});
