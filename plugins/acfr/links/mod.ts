import { definePlugin, type Plugin } from "tk";

/** `builtIn` gives the plugins whose tools get links. */
export default function links(builtIn: () => readonly Plugin[]): Plugin {
  return definePlugin({
    api: 1,
    name: "links",
    summary: "Setting up",
    commands: { links: async () => ({ default: (await import("./links.ts")).linksTo(builtIn()) }) },
  });
}
