// The library's reference, from the types and doc comments of what src/index.ts exports.
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { code, page, table } from "./markdown.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const DESCRIBED = ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Class;
const FIRST_TYPES = [
  "FitOptions",
  "CurveResult",
  "DeerOptions",
  "DeerResult",
  "TrainOptions",
  "ReadTableOptions",
];

const isOwn = (node: ts.Node): boolean => !node.getSourceFile().fileName.includes("/node_modules/");
const link = (name: string): string => `[${name}](#${name.toLowerCase()})`;

/** On one line, and without what only the compiler needs. */
const compact = (text: string): string =>
  text
    .replace(/\/\*\*[\s\S]*?\*\/|\/\/.*|\breadonly /g, "")
    .replace(/\s+/g, " ")
    .replace(/^ ?\| | \| undefined$/g, "")
    .replace(/([(<[]) |,? ([)>\]])(?![ =])|;( \})/g, "$1$2$3")
    .replace(/\((\w+\[\]|\[[^()]*\])\)\[\]/g, "$1[]")
    .trim();

class Reference {
  /** The types to describe, which grow by those that they mention. */
  private readonly names = new Map<ts.Symbol, string>();
  /** From each field's declaration to the type that it is listed under. */
  private readonly listed = new Map<ts.Node, string>();
  private readonly checker: ts.TypeChecker;

  constructor(checker: ts.TypeChecker) {
    this.checker = checker;
  }

  describe(exports: readonly ts.Symbol[]): string[] {
    const named = exports.map((symbol) => ({ name: symbol.name, symbol: this.resolve(symbol) }));
    // A field that several types have is listed under the first, so those of the usual fit go before the rest.
    const isFirst = ({ name }: { name: string }): number => Number(FIRST_TYPES.includes(name));
    for (const { name, symbol } of named.toSorted((a, b) => isFirst(b) - isFirst(a)))
      if (symbol.flags & DESCRIBED) this.names.set(symbol, name);
    const functions = named
      .filter(({ symbol }) => !this.names.has(symbol))
      .sort((a, b) => a.name.localeCompare(b.name, "en"));
    const blocks = functions.flatMap(({ name, symbol }) => this.describeFunction(name, symbol));
    const types: [string, string[]][] = [];
    for (const [symbol, name] of this.names) types.push([name, this.describeType(name, symbol)]);
    types.sort(([a], [b]) => a.localeCompare(b, "en"));
    const contents = functions.map(({ name }) => link(name)).join(", ");
    return ["## Functions", contents, ...blocks, "## Types", ...types.flatMap(([, text]) => text)];
  }

  private resolve(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  private commentOf(documented: ts.Symbol | ts.Signature): string {
    return ts.displayPartsToString(documented.getDocumentationComment(this.checker)).replace(/\s+/g, " ");
  }

  /** Types that are not exported may have the same name, and then get a number. */
  private nameOf(symbol: ts.Symbol): string {
    const namesakes = [...this.names.keys()].filter(({ name }) => name === symbol.name).length;
    const name = this.names.get(symbol) ?? `${symbol.name}${namesakes > 0 ? namesakes + 1 : ""}`;
    this.names.set(symbol, name);
    return name;
  }

  /** Links to the library's types within a node, which are thereby described too. */
  private mentions(node: ts.Node): string[] {
    const found = new Set<string>();
    const visit = (child: ts.Node): void => {
      if (ts.isBlock(child)) return;
      const named = ts.isTypeReferenceNode(child) && this.checker.getSymbolAtLocation(child.typeName);
      const symbol = named && this.resolve(named);
      if (symbol && symbol.flags & DESCRIBED && symbol.declarations?.every(isOwn))
        found.add(link(this.nameOf(symbol)));
      child.forEachChild(visit);
    };
    visit(node);
    return [...found];
  }

  private describeFunction(name: string, symbol: ts.Symbol): string[] {
    const signatures = this.checker.getTypeOfSymbol(symbol).getCallSignatures();
    const forms = signatures.flatMap((signature) => {
      const declaration = signature.getDeclaration();
      const parameters = declaration.parameters.map((parameter) => compact(parameter.getText()));
      const call = `${name}(${parameters.join(", ")}): ${compact(declaration.type?.getText() ?? "")}`;
      const comment = this.commentOf(signature) || this.commentOf(symbol);
      const links = this.mentions(declaration);
      return [code(call), `${comment}${links.length > 0 ? ` See ${links.join(", ")}.` : ""}`.trim()];
    });
    return [`### ${name}`, ...forms];
  }

  /** Of all the alternatives of a union. Arrays and other built-in types have none. */
  private fieldsOf(type: ts.Type): [ts.Symbol, ts.Declaration][] {
    const fields = new Map<string, [ts.Symbol, ts.Declaration]>();
    for (const alternative of type.isUnion() ? type.types : [type])
      for (const field of alternative.getProperties()) {
        const declaration = field.declarations?.find(isOwn);
        if (!declaration || fields.has(field.name) || /\?: undefined;?$/.test(declaration.getText()))
          continue;
        fields.set(field.name, [field, declaration]);
      }
    return [...fields.values()].sort(([a], [b]) => a.name.localeCompare(b.name, "en"));
  }

  private rowOf(field: ts.Symbol, declaration: ts.Declaration): string[] {
    const written = (declaration as ts.PropertySignature).type;
    const type = written?.getText() ?? this.spelledOut(this.checker.getTypeOfSymbol(field));
    const name = field.flags & ts.SymbolFlags.Optional ? `${field.name}?` : field.name;
    const links = written ? this.mentions(written) : [];
    const isOneName = links.length === 1 && /^\w+$/.test(type);
    const see = links.length > 0 && !isOneName ? ` See ${links.join(", ")}.` : "";
    return [code(name), isOneName ? links[0] : code(compact(type)), `${this.commentOf(field)}${see}`.trim()];
  }

  /** The compiler orders a union by what it happened to meet first, so its members are sorted. */
  private spelledOut(type: ts.Type): string {
    const members = (type.isUnion() ? type.types : [type]).map((each) => this.checker.typeToString(each));
    const defined = members.filter((member) => member !== "undefined");
    return defined.sort().join(" | ").replace("false | true", "boolean");
  }

  private describeType(name: string, symbol: ts.Symbol): string[] {
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    const [declaration] = symbol.declarations ?? [];
    const heading = [`### ${name}`, this.commentOf(symbol)];
    const fields = this.fieldsOf(type);
    // One table would blur the alternatives of a union, so it is only worth it for the sake of their comments.
    const isPlainUnion = (node: ts.Node): boolean =>
      ts.isUnionTypeNode(node) && !node.getText().includes("/**");
    if (ts.isTypeAliasDeclaration(declaration) && (fields.length === 0 || isPlainUnion(declaration.type))) {
      if (type.isUnion() && type.types.every((each) => each.isLiteral()))
        return [...heading, code(this.spelledOut(type))];
      const links = this.mentions(declaration.type);
      const see = links.length > 0 ? `. See ${links.join(", ")}.` : "";
      return [...heading, `${code(compact(declaration.type.getText()))}${see}`];
    }
    const rows: string[][] = [];
    const elsewhere = new Map<string, string[]>();
    for (const [field, place] of fields) {
      const owner = this.listed.get(place);
      if (owner) elsewhere.set(owner, [...(elsewhere.get(owner) ?? []), code(field.name)]);
      else rows.push(this.rowOf(field, place));
      this.listed.set(place, owner ?? name);
    }
    return [
      ...heading,
      rows.length > 0 ? table(["Field", "Type", "Meaning"], rows) : "",
      ...[...elsewhere].map(([owner, shared]) => `As in ${link(owner)}: ${shared.join(", ")}.`),
    ];
  }
}

/** The text of docs/api.md. */
export function apiPage(): string {
  const { config } = ts.readConfigFile(`${ROOT}tsconfig.json`, ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const entry = `${ROOT}src/index.ts`;
  const program = ts.createProgram([entry], { ...options, types: [] });
  const checker = program.getTypeChecker();
  const index = checker.getSymbolAtLocation(program.getSourceFile(entry) as ts.SourceFile) as ts.Symbol;
  return page("the types and doc comments behind src/index.ts", [
    "# Library reference",
    "Look up a function, an option or a field of a result here. [Library](library.md) has examples. A `?` marks what may be absent.",
    ...new Reference(checker).describe(checker.getExportsOfModule(index)),
  ]);
}
