/** The program that opens an address in the user's browser, if there is a screen to show one on. */
export function browserOpener(): string | undefined {
  const has = (name: string): boolean => Boolean(Deno.env.get(name));
  if (has("DISPLAY") || has("WAYLAND_DISPLAY")) return Deno.build.os === "darwin" ? "open" : "xdg-open";
  if (has("SSH_CONNECTION") || has("CI")) return undefined;
  return Deno.build.os === "darwin" ? "open" : Deno.build.os === "windows" ? "explorer" : undefined;
}

export function openInBrowser(opener: string, address: string): void {
  try {
    new Deno.Command(opener, { args: [address], stdin: "null", stdout: "null", stderr: "null" }).spawn().unref();
  } catch {
    // The address has been printed, and can be opened by hand.
  }
}
