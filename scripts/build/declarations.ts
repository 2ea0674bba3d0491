import ts from "typescript";

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  declaration: true,
  emitDeclarationOnly: true,
  stripInternal: true,
  strict: true,
  noCheck: true,
  types: [],
};

/**
 * The types of a module as one text: its exports and only what they name, with no private or `@internal` member.
 */
export function publicDeclarations(entry: string): string {
  const program = declarationsProgram(entry), checker = program.getTypeChecker();
  const reached = new Map<string, ts.Statement>();

  function reach(symbol: ts.Symbol): void {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const node of target.declarations ?? []) {
      const statement = (ts.isVariableDeclaration(node) ? node.parent.parent : node) as ts.Statement;
      const file = statement.parent, known = reached.get(target.name);
      if (!file || !ts.isSourceFile(file) || program.isSourceFileDefaultLibrary(file) || known === statement) continue;
      if (known) throw new Error(`The public types have two things named ${target.name}`);
      reached.set(target.name, statement);
      statement.forEachChild(function visit(child): void {
        const named = ts.isIdentifier(child) && checker.getSymbolAtLocation(child);
        if (named) reach(named);
        child.forEachChild(visit);
      });
    }
  }

  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!);
  exported.forEach(reach);
  const names = exported.map(({ name, declarations }) =>
    `  ${ts.isTypeOnlyImportOrExportDeclaration(declarations![0]) ? "type " : ""}${name},\n`
  );
  return `${[...reached.values()].map(spelled).join("\n")}\nexport {\n${names.join("")}};\n`;
}

/** The program in which each file under its own name is only its declarations, so that no body names anything. */
function declarationsProgram(entry: string): ts.Program {
  const source = ts.createProgram([entry], OPTIONS), host = ts.createCompilerHost(OPTIONS), { readFile } = host;
  host.readFile = (path) => {
    let text: string | undefined;
    source.emit(source.getSourceFile(path), (_, declarations) => text = declarations);
    return text ?? readFile(path);
  };
  return ts.createProgram([entry], OPTIONS, host);
}

function spelled(statement: ts.Statement): string {
  const documented = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
  const comment = ts.getJSDocCommentsAndTags(documented).at(-1)?.getText();
  let text = statement.getText().replace(/^export /, "").replace(/^ +(#private|private .*);\n/gm, "");
  // With its internal constructor gone, a class would seem to have one that takes nothing.
  if (
    ts.isClassDeclaration(statement) && !statement.heritageClauses?.some(isExtends) &&
    !statement.members.some(ts.isConstructorDeclaration)
  ) {
    text = text.replace("{\n", "{\n    private constructor();\n");
  }
  return `${comment ? `${comment}\n` : ""}${text}\n`;
}

function isExtends({ token }: ts.HeritageClause): boolean {
  return token === ts.SyntaxKind.ExtendsKeyword;
}
