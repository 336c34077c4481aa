import { Parser } from "saxen";

/** Names have no namespace prefixes. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: (XmlElement | string)[];
}

const DEEPEST = 200;

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/**
 * The root element. Only the predefined and numeric entities are expanded. An element for which `take` returns true,
 * once it is complete, is left out of the tree, so that a long file is not held whole.
 */
export function parseXml(xml: string, take?: (element: XmlElement) => boolean): XmlElement {
  const open: XmlElement[] = [{ name: "", attributes: {}, children: [] }];
  const add = (child: XmlElement | string): number => open[open.length - 1].children.push(child);
  const fail = (error: Error): never => {
    throw new Error(`its XML is faulty (${error.message})`);
  };
  const parser = new Parser();
  parser.on("openTag", (name, given, decode) => {
    if (open.length > DEEPEST) fail(new Error(`more than ${DEEPEST} levels`));
    const attributes: Record<string, string> = {};
    for (const [key, value] of Object.entries(given())) attributes[localName(key)] ??= decode(value);
    open.push({ name: localName(name), attributes, children: [] });
  });
  parser.on("closeTag", () => {
    const element = open.pop() as XmlElement;
    if (!take?.(element)) add(element);
  });
  parser.on("text", (text, decode) => add(decode(text)));
  parser.on("cdata", add);
  parser.on("error", fail);
  parser.on("warn", fail);
  parser.parse(xml.trim());
  const [root] = childrenOf(open[0]);
  return root !== undefined && open.length === 1 ? root : fail(new Error("cut short"));
}

/** The child elements of these names, or all of them. */
export function childrenOf(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child): child is XmlElement =>
      typeof child !== "string" && (names.length === 0 || names.includes(child.name)),
  );
}

/** All the text within. Line breaks, and OpenDocument's elements for spaces, become spaces. */
export function textOf(node: XmlElement | string | undefined): string {
  if (typeof node !== "object") return node ?? "";
  return /^(br|line-break|s|tab)$/i.test(node.name) ? " " : node.children.map(textOf).join("");
}
