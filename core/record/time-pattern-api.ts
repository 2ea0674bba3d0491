/** Reads and writes times by a strftime pattern, in UTC. `read` gives undefined for text that does not fit. */
export async function createTimePattern(
  pattern: string,
): Promise<{ read(text: string): bigint | undefined; write(time: bigint): string }> {
  const { timeReader, timeWriter } = await import("./time-pattern.ts");
  return { read: timeReader(pattern), write: timeWriter(pattern) };
}
