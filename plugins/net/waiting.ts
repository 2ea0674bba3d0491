/** Something to wait for, with no polling. */
export class Condition {
  #waiting = new Set<() => void>();

  /** Says that what is waited for may now hold. */
  notify(): void {
    for (const check of this.#waiting) check();
  }

  /** Settles when `holds` does, or as false once `timeoutMs` have passed. */
  until(holds: () => boolean, timeoutMs?: number): Promise<boolean> {
    if (holds()) return Promise.resolve(true);
    return new Promise((resolve) => {
      const settle = (result: boolean): void => {
        clearTimeout(timer);
        this.#waiting.delete(check);
        resolve(result);
      };
      const check = (): void => void (holds() && settle(true));
      const timer = timeoutMs === undefined ? undefined : setTimeout(() => settle(false), timeoutMs);
      this.#waiting.add(check);
    });
  }
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
