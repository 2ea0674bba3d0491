// The user's own git and npm fetch, so that their credentials and mirrors apply. Each only gives a tarball: nothing is
// checked out or installed, so no hook or script of the package's can run.

/** Set while a git hook runs. They would turn git to the user's repository. */
const REPOSITORY_VARIABLES = /^GIT_(DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY)$/;

/** Gives what the program printed. */
async function run(program: string, args: string[]): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(Deno.env.toObject()).filter(([name]) => !REPOSITORY_VARIABLES.test(name)),
  );
  let output;
  try {
    output = await new Deno.Command(program, { args, env, clearEnv: true, stdin: "null" }).output();
  } catch (error) {
    throw error instanceof Deno.errors.NotFound ? new Error(`${program} is not on PATH`) : error;
  }
  const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) => new TextDecoder().decode(bytes).trim());
  if (output.success) return stdout;
  const said = stderr.split(/\r?\n/).filter((line) => line && !/^npm (warn|notice)/i.test(line)).slice(0, 3).join("; ");
  throw new Error(`${program} failed: ${said || `exit status ${output.code}`}`);
}

export async function gitArchive(
  url: string,
  ref: string,
  folder: string,
): Promise<{ tarball: string; commit: string }> {
  // The same bytes on every system, whatever line endings the user's checkouts have.
  const git = (...args: string[]): Promise<string> =>
    run("git", [`--git-dir=${folder}/git`, "-c", "core.autocrlf=false", "-c", "core.eol=lf", ...args]);
  const commitOf = (name: string): Promise<string> => git("rev-parse", "--verify", "--quiet", `${name}^{commit}`);
  const fetch = ["fetch", "--quiet", "--no-tags", "--no-recurse-submodules"];
  await git("init", "--quiet", "--bare", "--template=");
  const commit = await git(...fetch, "--depth=1", "--", url, ref).then(() => commitOf("FETCH_HEAD"), async () => {
    // An abbreviated commit cannot be asked for, and a plain web server cannot cut history short.
    await git(
      ...fetch,
      "--",
      url,
      ...ref === "HEAD" ? [ref] : ["refs/heads/*:refs/heads/*", "refs/tags/*:refs/tags/*"],
    );
    return await commitOf(ref === "HEAD" ? "FETCH_HEAD" : ref).catch(() => {
      throw new Error(`it has no tag, branch or commit ${ref}`);
    });
  });
  const tarball = `${folder}/git.tar`;
  await git("archive", "--format=tar", "--prefix=package/", `--output=${tarball}`, commit);
  return { tarball, commit };
}

export async function npmPack(
  name: string,
  wanted: string,
  folder: string,
): Promise<{ tarball: string; version: string }> {
  const options = [
    "--ignore-scripts",
    "--json",
    "--no-dry-run",
    "--no-update-notifier",
    `--pack-destination=${folder}`,
  ];
  const report = await run(Deno.build.os === "windows" ? "npm.cmd" : "npm", [
    "pack",
    ...options,
    "--",
    `${name}@${wanted}`,
  ]);
  const [{ version }] = Object.values<{ version: string }>(JSON.parse(report));
  // Some releases of npm report a scoped package's file under another name than they gave it.
  const [file] = Deno.readDirSync(folder);
  return { tarball: `${folder}/${file.name}`, version };
}
