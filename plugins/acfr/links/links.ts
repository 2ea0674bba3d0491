import { type Command, defineCommand, type Plugin, quoted, systemError, UsageError } from "tk";

export function linksTo(plugins: readonly Plugin[]): Command {
  const names = plugins.flatMap(({ standalone, commands = {} }) => standalone ? Object.keys(commands) : []);
  return defineCommand({
    summary: "Link the names of comma's and snark's tools to tk, so that old scripts run unchanged",
    description: "Prints each link that it makes. A name that is taken is left as it is.",
    input: "none",
    output: "none",
    operands: { dir: { type: "string", help: "A folder on PATH; it is made if need be" } },
    needs: ({ operands }) => ({ read: [program() ?? Deno.execPath()], write: [operands.dir] }),
    examples: [{ task: "Make csv-paste and the rest commands of their own", args: ["/usr/local/bin"] }],
    *run({ operands: { dir }, warn }) {
      const binary = program(), isWindows = Deno.build.os === "windows";
      if (binary === undefined) {
        throw new UsageError(`Links need the compiled tk${isWindows ? "" : " or npm's"}, and this is its source`, {
          hint: "Put tk before the tool's name, as in `tk csv-paste`",
        });
      }
      try {
        Deno.mkdirSync(dir, { recursive: true });
        const taken = new Set(Array.from(Deno.readDirSync(dir), ({ name }) => name));
        for (const name of names.map((name) => isWindows ? `${name}.exe` : name)) {
          const path = `${dir.replace(/[/\\]$/, "")}/${name}`;
          if (taken.has(name)) {
            if (!leadsTo(path, binary)) warn(`${quoted(path)} is already there, and is left as it is`);
            continue;
          }
          // On Windows a symbolic link takes an administrator. Neither kind replaces a file.
          (isWindows ? Deno.linkSync : Deno.symlinkSync)(binary, path);
          yield `${path}\n`;
        }
      } catch (error) {
        throw systemError(`make links in ${quoted(dir)}`, error);
      }
    },
  });
}

/** What links lead to: the binary, or npm's launcher, which Windows cannot start through a link. */
function program(): string | undefined {
  if (Deno.build.standalone) return Deno.execPath();
  return Deno.build.os === "windows" ? undefined : Deno.env.get("TK_LAUNCHER");
}

function leadsTo(path: string, binary: string): boolean {
  try {
    const link = Deno.statSync(path), target = Deno.statSync(binary);
    return link.ino === target.ino && link.dev === target.dev;
  } catch {
    return false;
  }
}
