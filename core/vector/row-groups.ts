const ROWS_PER_BATCH = 1024;

/** Rows in groups that each make a batch. Those before a failure come out before it. */
export function inGroups<Row>(rows: Iterable<Row> | AsyncIterable<Row>): Iterable<Row[]> | AsyncIterable<Row[]> {
  return Symbol.asyncIterator in rows ? groupArrived(rows) : groupAll(rows);
}

function* groupAll<Row>(rows: Iterable<Row>): Generator<Row[]> {
  let group: Row[] = [];
  try {
    for (const row of rows) {
      if (group.push(row) < ROWS_PER_BATCH) continue;
      yield group;
      group = [];
    }
  } catch (error) {
    yield group;
    throw error;
  }
  yield group;
}

/** Groups the rows that arrive before the event loop next turns. */
async function* groupArrived<Row>(rows: AsyncIterable<Row>): AsyncGenerator<Row[]> {
  const iterator = rows[Symbol.asyncIterator]();
  let next: Promise<IteratorResult<Row>> | undefined;
  let group: Row[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let turn: Promise<undefined> | undefined;
  try {
    while (true) {
      next ??= iterator.next();
      const result = await (turn ? Promise.race([next, turn]) : next);
      if (result?.done) break;
      if (result) {
        next = undefined;
        turn ??= new Promise((resolve) => timer = setTimeout(() => resolve(undefined), 0));
        if (group.push(result.value) < ROWS_PER_BATCH) continue;
      }
      clearTimeout(timer);
      yield group;
      [group, turn] = [[], undefined];
    }
    yield group;
  } catch (error) {
    yield group;
    throw error;
  } finally {
    clearTimeout(timer);
    // Not awaited: a source that is waiting for its next row answers only when that row comes.
    next?.catch(() => {});
    iterator.return?.().catch(() => {});
  }
}
