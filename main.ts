import { main } from "./core/cli/main.ts";
import type { Plugin } from "./core/mod.ts";
import commaBinary from "./plugins/acfr/binary/mod.ts";
import commaText from "./plugins/acfr/conventions/mod.ts";
import images from "./plugins/acfr/images/mod.ts";
import links from "./plugins/acfr/links/mod.ts";
import math from "./plugins/acfr/math/mod.ts";
import commaNameValue from "./plugins/acfr/name-value/mod.ts";
import points from "./plugins/acfr/points/mod.ts";
import commaRecords from "./plugins/acfr/records/mod.ts";
import commaStreams from "./plugins/acfr/streams/mod.ts";
import check from "./plugins/check/mod.ts";
import formats from "./plugins/formats/mod.ts";
import net from "./plugins/net/mod.ts";
import plugin from "./plugins/plugin/mod.ts";
import shell from "./plugins/shell/mod.ts";
import sql from "./plugins/sql/mod.ts";
import table from "./plugins/table/mod.ts";
import view from "./plugins/view/mod.ts";

/** The built-in plugins, in the order that help lists them. Each loads a command's code only when it runs. */
export const PLUGINS: Plugin[] = [
  table,
  sql,
  check,
  view,
  plugin,
  shell,
  formats,
  net,
  links(() => PLUGINS),
  commaText,
  commaBinary,
  commaRecords,
  commaNameValue,
  commaStreams,
  math,
  points,
  images,
];

if (import.meta.main) await main(PLUGINS, new URL(import.meta.url));
