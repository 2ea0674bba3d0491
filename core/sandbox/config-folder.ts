import { isAbsolute } from "../io/paths.ts";

/** Where tk keeps a user's settings, if the environment says. */
export function configFolder(): string | undefined {
  const [own, xdg, appData, home] = ["TK_HOME", "XDG_CONFIG_HOME", "APPDATA", "HOME"].map((name) =>
    Deno.env.get(name) || undefined
  );
  // A relative folder would make what is loaded depend on where tk is run.
  const parent = [xdg, appData, home && `${home}/.config`].find((path) => path && isAbsolute(path));
  return own ?? (parent && `${parent}/tk`);
}

export function pluginListPath(folder: string): string {
  return `${folder}/plugins.json`;
}

/** The text of the list of installed plugins, or undefined if there is none to read. */
export function readPluginList(folder: string | undefined): string | undefined {
  try {
    return folder && Deno.readTextFileSync(pluginListPath(folder));
  } catch {
    return undefined;
  }
}
