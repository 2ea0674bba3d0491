// A signal that is caught waits for the event loop, which one backtracking pattern can hold up for years. Another thread
// hears the signal too, and ends the process if the main thread has not.

/** It watches for the rest of the process. */
export function startWatchdog(signals: readonly Deno.Signal[], graceMs: number): void {
  const last = Deno.build.os === "windows" ? "SIGKILL" : "SIGALRM";
  // Inline, since a run that has given up reading could not load a module.
  const source = `
    const end = () => { try { Deno.kill(Deno.pid, "${last}") } catch {} };
    for (const signal of ${JSON.stringify(signals)}) Deno.addSignalListener(signal, () => setTimeout(end, ${graceMs}));
    onmessage = () => {};`;
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(source)}`, { type: "module" });
  worker.onerror = (event) => event.preventDefault();
}
