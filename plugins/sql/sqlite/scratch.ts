import { connect, type Database, disconnect } from "./connection.ts";

/** A new database, which is of use only as the bytes that it comes to. */
export interface Scratch {
  readonly database: Database;
  /** Each chunk is valid until the next is asked for. */
  bytes(): Iterable<Uint8Array>;
  close(): void;
}

const CHUNK_BYTES = 1 << 20;

/** In a file that loses its name at once, so that nothing can leave it behind. Without a folder, in the temporary one. */
export async function scratchOnDisk(folder?: string): Promise<Scratch> {
  const path = Deno.makeTempFileSync({ dir: folder, prefix: ".tk-", suffix: ".tmp" });
  // Windows does not remove a file that SQLite has open.
  const keepsName = Deno.build.os === "windows";
  try {
    const file = Deno.openSync(path), database = await connect(path);
    database.exec("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
    let isClosed = false;
    return {
      database,
      *bytes(): Generator<Uint8Array> {
        disconnect(database);
        const chunk = new Uint8Array(CHUNK_BYTES);
        for (let count; (count = file.readSync(chunk));) yield chunk.subarray(0, count);
      },
      close(): void {
        if (isClosed) return;
        isClosed = true;
        disconnect(database);
        file.close();
        if (keepsName) Deno.removeSync(path);
      },
    };
  } finally {
    if (!keepsName) Deno.removeSync(path);
  }
}

/** Undefined on a runtime that cannot give the bytes of a database in memory. */
export async function scratchInMemory(): Promise<Scratch | undefined> {
  const database = await connect(), close = (): void => disconnect(database);
  if (database.serialize) return { database, bytes: () => [database.serialize!()], close };
  close();
}
