/** Runs a program to its end, and throws if it fails. */
export async function run(program: string, args: string[], options: Deno.CommandOptions = {}): Promise<void> {
  const { success, code } = await new Deno.Command(program, { args, ...options }).spawn().status;
  if (!success) throw new Error(`${program} ${args[0]} failed with status ${code}`);
}

/** A folder that outlives the checkout, for what is slow to fetch or make. */
export function cacheFolder(name: string): string {
  const folder = `${Deno.env.get("XDG_CACHE_HOME") ?? `${Deno.env.get("HOME")}/.cache`}/tk/${name}`;
  Deno.mkdirSync(folder, { recursive: true });
  return folder;
}

export function exists(path: string): boolean {
  try {
    return Boolean(Deno.statSync(path));
  } catch {
    return false;
  }
}

export async function sha256(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
