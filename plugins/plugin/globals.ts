/** What the sandbox has of `Deno`, as declarations. core/sandbox/inside/system.ts makes it. */
export const DENO_DECLARATIONS = `// All that the sandbox has of Deno. Each use needs its right.
declare namespace Deno {
  interface DirEntry { name: string; isFile: boolean; isDirectory: boolean; isSymlink: boolean }
  interface FileInfo { isFile: boolean; isDirectory: boolean; isSymlink: boolean; size: number; mtime: Date | null }
  interface Conn {
    read(into: Uint8Array): Promise<number | null>;
    write(bytes: Uint8Array): Promise<number>;
    closeWrite(): Promise<void>;
    close(): void;
  }
  const build: { readonly os: string; readonly arch: string };
  const errors: Readonly<Record<string, ErrorConstructor>>;
  const env: { get(name: string): string | undefined; has(name: string): boolean };
  function connect(options: { hostname?: string; port: number }): Promise<Conn>;
  function readFile(path: string): Promise<Uint8Array<ArrayBuffer>>;
  function readFileSync(path: string): Uint8Array<ArrayBuffer>;
  function readTextFile(path: string): Promise<string>;
  function readTextFileSync(path: string): string;
  function readDir(path: string): AsyncIterable<DirEntry>;
  function readDirSync(path: string): Iterable<DirEntry>;
  function stat(path: string): Promise<FileInfo>;
  function statSync(path: string): FileInfo;
  function writeFile(path: string, data: Uint8Array, options?: { append?: boolean }): Promise<void>;
  function writeFileSync(path: string, data: Uint8Array, options?: { append?: boolean }): void;
  function writeTextFile(path: string, data: string, options?: { append?: boolean }): Promise<void>;
  function writeTextFileSync(path: string, data: string, options?: { append?: boolean }): void;
  function mkdir(path: string, options?: { recursive?: boolean }): Promise<void>;
  function mkdirSync(path: string, options?: { recursive?: boolean }): void;
}
`;

/** In place of an editor's own choice, which has a page's globals or all of Deno's. */
export const LIBRARIES = `/// <reference no-default-lib="true" />
/// <reference lib="esnext" />
/// <reference lib="webworker" />
/// <reference lib="webworker.iterable" />
/// <reference lib="webworker.asynciterable" />
`;
