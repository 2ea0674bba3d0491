export interface Bench {
  /** The path of the binary under test. */
  readonly tk: string;
  /** Where data and peers are kept between runs. */
  readonly folder: string;
  /** What every data size is multiplied by. */
  readonly scale: number;
}

/** One program doing a job. It writes its result to standard output. */
export interface Contender {
  readonly name: string;
  /** A peer whose program is not on PATH is left out. */
  readonly command: readonly string[];
  /** A file for standard input. */
  readonly stdin?: string;
  /** Says whether this peer's output agrees with tk's, where the job's own way does not apply. */
  readonly agree?: Agreement;
}

/** Whether two files, tk's output and a peer's, hold the same result. */
export type Agreement = (ours: string, theirs: string) => boolean | Promise<boolean>;

/** A measurement that is not the time of a process. */
export interface Probe {
  readonly name: string;
  /** Gives the figure, and whether it meets the target. */
  probe(): Promise<{ figure: string; target: string; isMet: boolean }>;
}

export interface Job {
  readonly name: string;
  /** Makes the data, and gives tk and then its peers. */
  prepare(): Contender[] | Promise<Contender[]>;
  /** By default, the same bytes. */
  readonly agree?: Agreement;
  /** A target for a job that has no peer. */
  readonly atMostSeconds?: number;
  /** tk's time over that of the fastest of some peers. */
  readonly targets?: readonly { against: readonly string[]; atMost?: number }[];
}
