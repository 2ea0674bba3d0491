/** A step down a tree: a member's name, or an item's index. */
export type Step = string | number;

/** Up to this many members, looking through them is faster than a map. */
const FEW_MEMBERS = 8;
const NONE: readonly never[] = [];

/**
 * An ordered tree whose values are text. Some formats let a node hold a value, items and members at once, and repeat a
 * member's name, so a tree can too.
 */
export class Tree {
  /** The name it has as a member. */
  name = "";
  items?: Tree[];
  members?: Tree[];
  #byName?: Map<string, Tree>;

  constructor(public scalar?: Scalar) {}

  static map(): Tree {
    const tree = new Tree();
    tree.members = [];
    return tree;
  }

  static list(items: Tree[] = []): Tree {
    const tree = new Tree();
    tree.items = items;
    return tree;
  }

  get text(): string {
    return this.scalar?.text ?? "";
  }

  get hasChildren(): boolean {
    return (this.items ?? NONE).length > 0 || (this.members ?? NONE).length > 0;
  }

  /** The item at an index, or the first member of a name. */
  child(step: Step): Tree | undefined {
    if (typeof step === "number") return this.items?.[step];
    const members: readonly Tree[] = this.members ?? NONE;
    if (members.length <= FEW_MEMBERS) return members.find(({ name }) => name === step);
    this.#byName ??= new Map(members.toReversed().map((member) => [member.name, member]));
    return this.#byName.get(step);
  }

  /** Puts `child` last among the members, or among the items if `step` is a number. */
  add(step: Step, child: Tree): Tree {
    if (typeof step === "number") {
      this.items = appended(this.items, child);
      return child;
    }
    child.name = step;
    this.members = appended(this.members, child);
    if (this.#byName && !this.#byName.has(step)) this.#byName.set(step, child);
    return child;
  }

  /** Takes the contents of `other`, and keeps its own name and place. */
  become(other: Tree): void {
    this.scalar = other.scalar;
    this.items = other.items;
    this.members = other.members;
    this.#byName = undefined;
  }

  forEachChild(visit: (child: Tree, step: Step) => void): void {
    this.items?.forEach((item, index) => visit(item, index));
    this.members?.forEach((member) => visit(member, member.name));
  }
}

/** Most nodes have few children, and `push` would reserve room for 16 more in each. */
function appended(children: Tree[] | undefined, child: Tree): Tree[] {
  if (!children) return [child];
  if (children.length < FEW_MEMBERS) return children.toSpliced(children.length, 0, child);
  children.push(child);
  return children;
}

/** A value as it was spelled, and what the input said of its type. */
export interface Scalar {
  readonly text: string;
  /** The input quoted it, so it is a string whatever it looks like. */
  readonly isString?: boolean;
  /** What JSON calls it, where the input gave it a type: `null` for `~`, `31` for `0x1F`. */
  readonly json?: string;
  /** The format that can take the spelling back without quotes, as TOML can a date. */
  readonly bareIn?: "yaml" | "toml";
}

export const NULL: Scalar = { text: "null", json: "null" };

/** A copy in which members that share a name are one list, at the place of the first. */
export function withRepeatsGathered(tree: Tree): Tree {
  const copy = new Tree(tree.scalar);
  copy.items = tree.items?.map(withRepeatsGathered);
  if (!tree.members) return copy;
  copy.members = [];
  let gathered: Set<Tree> | undefined;
  for (const member of tree.members) {
    const next = withRepeatsGathered(member), first = copy.child(member.name);
    if (!first) {
      copy.add(member.name, next);
      continue;
    }
    if (!gathered?.has(first)) {
      const moved = new Tree();
      moved.become(first);
      first.become(Tree.list(moved.items && !moved.members ? moved.items : [moved]));
      (gathered ??= new Set()).add(first);
    }
    for (const item of next.items && !next.members ? next.items : [next]) first.add(0, item);
  }
  return copy;
}

/** Lays `later` over `base`, leaf by leaf. `later` is used up. */
export function overlay(base: Tree, later: Tree): void {
  if (!base.hasChildren && (!later.hasChildren || base.text === "" || base.scalar === NULL)) {
    return base.become(later);
  }
  base.scalar = later.scalar ?? base.scalar;
  later.forEachChild((child, step) => {
    const earlier = base.child(step);
    if (earlier) overlay(earlier, child);
    else base.add(step, child);
  });
}
