import { defineCommand, quoted, UsageError } from "tk";
import { answerDocuments } from "./documents.ts";
import { loadWriter } from "./formats/mod.ts";
import { settingsOf, STREAM_OPTIONS } from "./options.ts";
import { parsePath, PathSyntax } from "./path-syntax.ts";
import type { Step, Tree } from "./tree.ts";

type Finder = (tree: Tree) => { node: Tree; path: string }[];

const REGEX_CHARACTERS = /[.{}()\\*+?^$|]/;
const stdin = '{"pump": {"flow": 1.50, "pins": [4, 17]}, "drain": {"flow": 0.25}}\n';

export default defineCommand({
  summary: "Print the values or subtrees at some paths",
  description: "Reads standard input. A path that is not there gives nothing, and is no error.",
  input: "none",
  output: "none",
  options: {
    outputPath: { type: "flag", help: "Write path=value for a leaf, and full paths for a subtree" },
    regex: { type: "flag", help: "Brackets make a regular expression too, rather than an index" },
    ...STREAM_OPTIONS,
  },
  operands: {
    paths: {
      type: "string",
      many: true,
      placeholder: "PATH",
      help: "Such as a/b[0]; with any of .{}()\\*+?^$| a regular expression for whole paths",
    },
  },
  examples: [
    { task: "Read two values in a script", args: ["pump/flow", "pump/pins[1]"], stdin, stdout: "1.50\n17\n" },
    { task: "Take a subtree", args: ["drain", "--to", "json"], stdin, stdout: '{\n    "flow": 0.25\n}\n' },
    {
      task: "Find a name wherever it is",
      args: [".*/flow", "--output-path"],
      stdin,
      stdout: "pump/flow=1.50\ndrain/flow=0.25\n",
    },
  ],
  async run(context) {
    const { options, operands: { paths } } = context, settings = settingsOf(context);
    const syntax = new PathSyntax(settings), write = await loadWriter(options.to);
    const isRegex = (path: string): boolean => REGEX_CHARACTERS.test(path) || (options.regex && /[[\]]/.test(path));
    const find = paths.some(isRegex) ? await searchFor(paths, isRegex, syntax) : lookUp(paths, syntax);
    return answerDocuments(context, settings, function* (tree) {
      for (const { node, path } of find(tree)) {
        let last = "\n";
        if (isValue(node)) yield `${options.outputPath ? path + syntax.equalSign : ""}${node.text}\n`;
        else for (last of write(node, options.outputPath ? { ...settings, root: path } : settings)) yield last;
        if (!last.endsWith("\n")) yield "\n";
      }
    });
  },
});

/** An empty value is one; an empty array or object is not. */
function isValue({ text, hasChildren, scalar, items, members }: Tree): boolean {
  return text !== "" || (!hasChildren && (scalar !== undefined || !(items ?? members)));
}

/** Finds paths in the order given. */
function lookUp(paths: readonly string[], syntax: PathSyntax): Finder {
  const wanted = paths.map(stepsOf).map((steps) => ({ steps, path: syntax.spell(steps) }));
  return (tree) =>
    wanted.flatMap(({ steps, path }) => {
      const node = steps.reduce<Tree | undefined>((parent, step) => parent?.child(step), tree);
      return node ? [{ node, path }] : [];
    });
}

/** Finds paths in the order of the tree. A pattern also finds the path that it spells, as `hosts[0]/a.b` does. */
async function searchFor(
  paths: readonly string[],
  isRegex: (path: string) => boolean,
  syntax: PathSyntax,
): Promise<Finder> {
  // Unlike RegExp, it knows POSIX's classes and takes linear time.
  const { RE2JS } = await import("re2js");
  const tests = paths.map((given): (path: string) => boolean => {
    const literal = isRegex(given) ? given : syntax.spell(stepsOf(given));
    try {
      const pattern = isRegex(given) ? RE2JS.compile(given) : undefined;
      return (path) => path === literal || pattern?.matches(path) === true;
    } catch (error) {
      throw new UsageError(`Bad pattern ${quoted(given)}: ${(error as Error).message.replace(/^.*?: /, "")}`);
    }
  });
  return (tree) => {
    const found: ReturnType<Finder> = [];
    const search = (parent: Tree, parentPath: string): void =>
      parent.forEachChild((node, step) => {
        const path = syntax.below(parentPath, step);
        if (tests.some((test) => test(path))) found.push({ node, path });
        search(node, path);
      });
    search(tree, "");
    return found;
  };
}

function stepsOf(path: string): Step[] {
  const steps = parsePath(path);
  if (steps) return steps;
  throw new UsageError(`${quoted(path)} has a malformed index`, { hint: "With --regex, brackets are a pattern" });
}
