const LONGEST_BUSY_MS = 100;
let busySince = 0;

/** Work on temporary files never waits. This makes it wait now and then, so that Ctrl-C gets its turn. */
export async function breathe(): Promise<void> {
  if (Date.now() - busySince < LONGEST_BUSY_MS) return;
  await new Promise((resolve) => setTimeout(resolve));
  busySince = Date.now();
}
