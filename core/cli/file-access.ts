import { quoted, UsageError } from "../base/errors.ts";

/** A regular file, or the path of one that is yet to be made. */
export interface NamedFile {
  /** The same for all the names and links of one file. */
  readonly identity: string;
  /** As the user would know it. */
  readonly name: string;
}

export interface Write {
  /** What asked for it. A command's own files are `created`. */
  readonly by: "-o" | "--rejects" | "standard output" | "created";
  /** Whether bytes land in the file as they are written. Otherwise it is replaced at the end. */
  readonly isDirect: boolean;
}

interface Read {
  readonly name: string;
  /** Whether the first command has it as a FILE, or as standard input. */
  isInput: boolean;
  /** How many of its readers are open. */
  readers: number;
  /** How many more times it is expected to be opened. */
  opensLeft: number;
  /** What replacing it would lose, besides the records that were read. */
  unread?: string;
}

const OTHER_FILE = { hint: "Write to another file" };

/**
 * The one place that decides whether a run may write a file that it also reads or writes. It is told of each use, in
 * any order, and throws as soon as two of them clash.
 */
export class FileAccess {
  readonly #reads = new Map<string, Read>();
  readonly #writes = new Map<string, Write & NamedFile>();
  #describer?: string;

  /** A file that the command line names, which the run has yet to open: twice if it is stacked, first for its columns. */
  expect({ identity, name }: NamedFile, isInput: boolean, isStacked = false): void {
    if (this.#reads.has(identity)) return;
    this.#reads.set(identity, { name, isInput, readers: 0, opensLeft: isInput && isStacked ? 2 : 1 });
  }

  /** Gives what to call when the reader has closed. */
  read(file: NamedFile): () => void {
    this.expect(file, false);
    const read = this.#reads.get(file.identity)!;
    read.opensLeft--;
    read.readers++;
    this.#verify(file.identity);
    return () => void read.readers--;
  }

  /** Says that a file which was read holds more than its records, such as "its other sheets". */
  readPartly(identity: string, unread: string): void {
    this.#reads.get(identity)!.unread = unread;
    this.#verify(identity);
  }

  /** Says that the output is what `command` has to say about the input, and not a table in its place. */
  describeInput(command: string): void {
    this.#describer = command;
    for (const identity of this.#writes.keys()) this.#verify(identity);
  }

  /** Gives what to call when the writer has closed. */
  write(file: NamedFile, write: Write): () => void {
    const other = this.#writes.get(file.identity);
    if (other) {
      const roles = [other, write].map(({ by }) => by === "created" ? "a file of the command's" : by);
      throw new UsageError(`${roles.join(" and ")} are the same file, ${quoted(file.name)}`, {
        hint: "Give each a file of its own",
      });
    }
    this.#writes.set(file.identity, { ...file, ...write });
    this.#verify(file.identity);
    return () => void (write.by === "created" && this.#writes.delete(file.identity));
  }

  /** Says that a writer which began with nothing to write now puts bytes in its file. */
  writeDirectly(identity: string): void {
    this.#writes.set(identity, { ...this.#writes.get(identity)!, isDirect: true });
    this.#verify(identity);
  }

  isRead(identity: string): boolean {
    return this.#reads.has(identity);
  }

  isInput(identity: string): boolean {
    return this.#reads.get(identity)?.isInput ?? false;
  }

  /** Whether the run replaces a file that it read. What it writes may then be the only copy of the data. */
  get replacesWhatItRead(): boolean {
    return [...this.#writes].some(([identity, { by }]) => by !== "standard output" && this.#reads.has(identity));
  }

  #verify(identity: string): void {
    const read = this.#reads.get(identity), write = this.#writes.get(identity);
    if (!read || !write) return;
    const file = quoted(write.by === "standard output" ? read.name : write.name);
    if (write.by === "--rejects") {
      throw new UsageError(`--rejects would write over ${file}, which this run reads`, {
        hint: "Give it a file of its own",
      });
    }
    if (write.isDirect && (read.readers > 0 || read.opensLeft > 0)) {
      throw new UsageError(`${file} would be written while it is being read`, {
        hint: "Write to another file, or with -o, which replaces a file only at the end",
      });
    }
    if (write.by === "standard output") return;
    if (read.unread) throw new UsageError(`Replacing ${file} would lose ${read.unread}`, OTHER_FILE);
    if (write.by === "-o" && this.#describer) {
      throw new UsageError(`What ${this.#describer} says of its input would replace ${file}`, OTHER_FILE);
    }
  }
}
