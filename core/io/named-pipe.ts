// Opening a named pipe waits for its other end, and the runtime waits on the calling thread even in `Deno.open`. Where
// that would hold up signals or other sources, a Worker holds the pipe.
import { startWorker } from "../base/start-worker.ts";

export type Pipe = Pick<Deno.FsFile, "read" | "write" | "close">;

type Request = { path: string; forWriting: boolean } | { most: number } | { bytes: Uint8Array } | "close";
interface Reply {
  readonly bytes?: Uint8Array;
  readonly count?: number;
  readonly failure?: { name: string; message: string };
}

/** What a pipe holds, and so the most that one read gives. */
const PIPE_BYTES = 64 * 1024;

/** Only one read or write may be under way at a time. */
export async function openNamedPipe(path: string, forWriting: boolean): Promise<Pipe> {
  const worker = startWorker("named-pipe", "inherit");
  function ask(request: Request): Promise<Reply> {
    return new Promise((resolve, reject) => {
      worker.onerror = (event) => (event.preventDefault(), reject(new Error(event.message)));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (!data.failure) return resolve(data);
        reject(new (data.failure.name === "BrokenPipe" ? Deno.errors.BrokenPipe : Error)(data.failure.message));
      };
      worker.postMessage(request);
    });
  }
  const close = (): void => worker.postMessage("close");
  await ask({ path, forWriting }).catch((error) => (close(), Promise.reject(error)));
  return {
    async read(into): Promise<number | null> {
      const { bytes } = await ask({ most: Math.min(into.length, PIPE_BYTES) });
      into.set(bytes!);
      return bytes!.length || null;
    },
    write: async (bytes) => (await ask({ bytes: bytes.slice() })).count!,
    close,
  };
}

/** The Worker's side. */
export function servePipe(scope: Pick<Worker, "onmessage" | "postMessage"> & { close(): void }): void {
  let file: Deno.FsFile | undefined;
  function answer(request: Exclude<Request, "close">): Reply {
    if ("bytes" in request) return { count: file!.writeSync(request.bytes) };
    if ("most" in request) {
      const bytes = new Uint8Array(request.most);
      return { bytes: bytes.slice(0, file!.readSync(bytes) ?? 0) };
    }
    file = Deno.openSync(request.path, { read: !request.forWriting, write: request.forWriting });
    return {};
  }
  scope.onmessage = ({ data }: MessageEvent<Request>) => {
    if (data === "close") return file?.close(), scope.close();
    try {
      scope.postMessage(answer(data));
    } catch (error) {
      scope.postMessage({ failure: { name: (error as Error).name, message: (error as Error).message } });
    }
  };
}
