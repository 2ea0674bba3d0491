// The real programs that tests compare tk with. A test whose peer is missing is skipped, unless TK_PEERS is set, as CI
// sets it: that names the folder which .ci/install-peers filled, and a missing peer is then a failure.

const FOLDER = Deno.env.get("TK_PEERS");

function runs(program, args) {
  try {
    return new Deno.Command(program, { args }).outputSync().success;
  } catch {
    return false;
  }
}

/** The first of `programs` that `probe` succeeds with. It serves as a test's options, and `run` gives its output. */
function find(name, programs, probe) {
  const program = programs.find((program) => runs(program, probe));
  if (!program && FOLDER) throw new Error(`${name} is missing, and TK_PEERS is set`);
  async function run(args, options = {}) {
    const { success, stdout, stderr } = await new Deno.Command(program, { args, ...options }).output();
    if (!success) throw new Error(new TextDecoder().decode(stderr));
    return new TextDecoder().decode(stdout);
  }
  return { program, ignore: !program, run };
}

export function peer(name, probe = ["--version"]) {
  return find(name, [...FOLDER ? [`${FOLDER}/bin/${name}`] : [], name], probe);
}

/** A Python that runs `imports`. Its `json` gives what a script prints. */
export function pythonWith(imports) {
  const programs = ["/usr/bin/python3", ...FOLDER ? [`${FOLDER}/bin/python`] : [], "python3"];
  const python = find(`Python for "${imports}"`, programs, ["-c", imports]);
  const json = async (script, cwd) => JSON.parse(await python.run(["-W", "ignore", "-c", script], { cwd }));
  return { ...python, json };
}

export const fromHex = (text) => Uint8Array.from(text.match(/../g) ?? [], (pair) => parseInt(pair, 16));
