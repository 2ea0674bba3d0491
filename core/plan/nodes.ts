/** A call as plain data. Columns are named as they were typed, since nothing has been read yet. */

export type Operation =
  /** With `mayGuess`, nothing is written before all is read, so the run can start over. */
  | { readonly kind: "scan"; readonly files: readonly string[]; readonly mayGuess?: boolean }
  | { readonly kind: "copy" }
  /** Picks or renames columns. `columns` is set if it reads only that selection. */
  | { readonly kind: "project"; readonly text: string; readonly columns?: string }
  | { readonly kind: "assign" | "filter" | "aggregate" | "distinct" | "join" | "window"; readonly text: string }
  | ({ readonly kind: "sort"; readonly text: string } & SortNeeds)
  | { readonly kind: "limit"; readonly count: number }
  /** Any other command, and every plugin of a user's. No rule looks through it. */
  | { readonly kind: "opaque"; readonly command: string }
  | { readonly kind: "write"; readonly output: string };

/** How much of a sort's result is used. */
export interface SortNeeds {
  /** Only the first so many records. */
  readonly limit?: number;
  /** Only this selection of columns. */
  readonly columns?: string;
}

export type PlanNode = Operation & { readonly input?: PlanNode };

/** Gives a node that has the same output, or the same node. Its input has been rewritten already. */
export type Rule = (node: PlanNode) => PlanNode;

/** Each operation takes the records of the one before. */
export function chain([first, ...later]: readonly Operation[]): PlanNode {
  return later.reduce<PlanNode>((input, operation) => ({ ...operation, input }), first);
}

/** The nodes from the scan up. */
export function unchain(node: PlanNode): PlanNode[] {
  const nodes: PlanNode[] = [];
  for (let next: PlanNode | undefined = node; next; next = next.input) nodes.push(next);
  return nodes.reverse();
}
