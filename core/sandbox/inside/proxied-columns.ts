import type { Cells } from "../../base/cells.ts";
import type { Location } from "../../base/errors.ts";
import type { ColumnFormat } from "../../values/column-format.ts";
import type { ParsedNumbers } from "../../values/numbers.ts";
import { type TypedData } from "../../values/types.ts";
import type { Origin } from "../../vector/batch.ts";
import type { Field } from "../../vector/schema.ts";
import { cellsStorage, gather, type Storage, storageOf } from "../../vector/storage.ts";
import type { Channel, Unchecked } from "../channel.ts";
import type { Layout, View } from "../proxy-records.ts";

export type Wanted = [View, number];

/** A batch that lies with the host, which is asked for whatever did not come with it. */
export class ProxiedOrigin implements Origin {
  /** What has been looked at. */
  readonly used: Wanted[] = [];
  readonly #arrived: Map<string, unknown>;
  readonly #seen = new Map<string, unknown>();

  constructor(
    private readonly channel: Channel,
    private readonly lender: number,
    readonly id: number,
    ahead: readonly Wanted[],
    views: readonly unknown[],
  ) {
    this.#arrived = new Map(ahead.map(([view, column], index) => [view + column, views[index]]));
  }

  look(view: View, column: number): Unchecked {
    const key = view + column;
    if (!this.#seen.has(key)) {
      const hasArrived = this.#arrived.has(key);
      this.#seen.set(
        key,
        hasArrived ? this.#arrived.get(key) : this.channel.callNow(this.lender, "view", this.id, view, column),
      );
      this.used.push([view, column]);
    }
    return this.#seen.get(key);
  }

  locate(row: number): Location {
    return this.channel.callNow(this.lender, "locate", this.id, row);
  }

  /** The host does not hold on to the lines of a batch that the plugin keeps. */
  keep(): Origin {
    return sourceOnly(this.locate(0).source);
  }
}

function sourceOnly(source?: string): Origin {
  return { locate: () => ({ source }) };
}

/** A column that lies with the host. Until it is looked at, not even the way that it is stored is known. */
export class ProxiedColumn implements Storage {
  #storage?: Storage;

  constructor(
    readonly origin: ProxiedOrigin,
    readonly column: number,
    private readonly field: Field,
    private readonly formatAt: (target: number) => ColumnFormat,
  ) {}

  get #stored(): Storage {
    if (this.#storage) return this.#storage;
    const { origin, column, field } = this, { format, isText }: Layout = origin.look("layout", column);
    const typed = (rows?: Int32Array): TypedData => storageOf(origin.look("data", column), field).typed!(rows);
    return this.#storage = { format: this.formatAt(format), ...isText ? textStorage(origin, column) : { typed } };
  }

  get format(): Storage["format"] {
    return this.#stored.format;
  }

  get cells(): Storage["cells"] {
    return this.#stored.cells;
  }

  get typed(): Storage["typed"] {
    return this.#stored.typed;
  }

  get numbers(): Storage["numbers"] {
    return this.#stored.numbers;
  }

  get times(): Storage["times"] {
    return this.#stored.times;
  }
}

function textStorage(origin: ProxiedOrigin, column: number): Storage {
  return {
    cells: (rows): Cells => cellsStorage(origin.look("data", column)).cells!(rows),
    numbers(rows?: Int32Array): ParsedNumbers | undefined {
      const all: ParsedNumbers | null = origin.look("numbers", column);
      if (!all || !rows) return all ?? undefined;
      const kinds = gather(all.kinds, rows);
      return {
        ...all,
        values: gather(all.values, rows),
        kinds,
        seen: kinds.reduce((seen, kind) => seen | 1 << kind, 0),
      };
    },
    times(rows?: Int32Array): TypedData | undefined {
      const all: TypedData | null = origin.look("times", column);
      return all ? storageOf(all, { name: "", type: "time" }).typed!(rows) : undefined;
    },
  };
}
