import { serveWithPlugins } from "../../core/cli/plugin-worker.ts";
import { receiveSetup, serveFragment } from "../../core/exec/threads/serve.ts";
import { PLUGINS } from "../../main.ts";

/** How many morsels each kind of Worker has done. */
export const workerMorsels = { plain: 0, opaque: 0 };

/** A Worker's code behind a real message channel, but in this thread, so that hundreds can be started. */
function startThread(_readable, isOpaque) {
  const { port1, port2 } = new MessageChannel();
  const serving = isOpaque
    ? receiveSetup(port2).then((setup) => serveWithPlugins(port2, setup, PLUGINS))
    : serveFragment(port2);
  serving.catch(() => {});
  port1.addEventListener(
    "message",
    ({ data }) => workerMorsels[isOpaque ? "opaque" : "plain"] += data.outcome?.done ? 1 : 0,
  );
  return Object.assign(port1, { terminate: () => [port1, port2].forEach((port) => port.close()) });
}

/** Streams for `tk` with which any input goes to threads, in morsels of this size. */
export const threadingOf = (morselBytes) => ({ threading: { startThread, leastBytes: 0, morselBytes } });
