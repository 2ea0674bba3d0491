/** A path that stands for something that the process already has open. */
export const DESCRIPTOR_PATH = /^\/(dev\/(fd\/|std)|proc\/)/;

/** Whether the process catches signals. */
export let catchesSignals = false;

/** A signal that is caught is handled by the event loop, so from now on no pipe may hold that up. */
export function keepPipesInterruptible(): void {
  catchesSignals = true;
}

/** A pipe that the process was started with is open at once, even if its other end has gone. */
export function mustOpenAside(path: string, { isFifo }: Deno.FileInfo): boolean {
  return catchesSignals && isFifo === true && !DESCRIPTOR_PATH.test(path);
}

let mayStall = false, onStall: (() => void) | undefined;

/** Says that the run has work, such as a user's regular expression, that may never return to the event loop. */
export function expectStalls(): void {
  mayStall = true;
  if (onStall) whenStallsAreExpected(onStall);
}

/** Calls `prepare` once, now or when `expectStalls` is called. */
export function whenStallsAreExpected(prepare: () => void): void {
  onStall = mayStall ? undefined : prepare;
  if (mayStall) prepare();
}
