import { Marked, type Renderer, type Tokens } from "marked";

/** The pages in the order in which a newcomer needs them. Others follow. */
const FIRST = [
  "tutorial",
  "curves",
  "verdicts",
  "files",
  "other-programs",
  "formats",
  "sheet",
  "formulas",
  "functions",
  "models",
  "search",
  "peaks",
  "plates",
  "mechanisms",
  "impedance",
  "priors",
  "export",
  "sessions",
  "deer-automatic",
  "deer",
  "learning",
  "coming-from",
  "methods",
  "command-line",
  "flags",
  "library",
  "api",
  "settings",
];
const MOST_MATCHES = 30;

export interface Section {
  readonly page: string;
  /** As GitHub makes it, since the pages link to one another by these. */
  readonly anchor: string;
  readonly heading: string;
  /** In lower case. */
  readonly text: string;
}

export interface Page {
  /** Of its file, without the ending. */
  readonly name: string;
  readonly title: string;
  readonly source: string;
}

const SOURCES = import.meta.glob<string>(["../../../docs/*.md", "!**/architecture.md"], {
  query: "?raw",
  import: "default",
  eager: true,
});

const rankOf = ({ name }: Page): number => {
  const at = FIRST.findIndex((first) => name === first || name.startsWith(`${first}-`));
  return at < 0 ? FIRST.length : at + Number(name !== FIRST[at]) / 2;
};

export const PAGES: readonly Page[] = Object.entries(SOURCES)
  .map(([path, source]) => {
    const name = path.replace(/^.*\/|\.md$/g, "");
    return { name, title: /^# (.*)/m.exec(source)?.[1] ?? name, source };
  })
  .sort((a, b) => rankOf(a) - rankOf(b));

const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

/** Where a link on page `from` leads within the manual, if it does. */
export function placeOf(link: string, from: string): Pick<Section, "page" | "anchor"> | undefined {
  const [file, anchor = ""] = link.split("#");
  const page = file === "" ? from : PAGES.find(({ name }) => `${name}.md` === file)?.name;
  return page === undefined ? undefined : { page, anchor: decodeURIComponent(anchor) };
}

const markdown = new Marked({
  renderer: {
    // The pages' only HTML is comments. Anything else is meant as text.
    html: ({ text }: { text: string }): string =>
      text.startsWith("<!--") ? "" : text.replaceAll("<", "&lt;"),
    image: (): string => "",
    // The dialog's title is the second level.
    heading(this: Renderer, { tokens, depth, text }: Tokens.Heading): string {
      const tag = `h${Math.min(depth + 2, 6)}`;
      return `<${tag} data-anchor="${anchorOf(text)}">${this.parser.parseInline(tokens)}</${tag}>`;
    },
    link(this: Renderer, { href, tokens }: Tokens.Link): string {
      const words = this.parser.parseInline(tokens);
      if (href.startsWith("https://"))
        return `<a href="${encodeURI(href)}" target="_blank" rel="noreferrer">${words}</a>`;
      return placeOf(href, "") ? `<a href="${encodeURI(href)}">${words}</a>` : words;
    },
  },
});

export const htmlOf = ({ source }: Page): string => markdown.parse(source, { async: false });

function sectionsOf({ name, source }: Page): Section[] {
  const sections: { heading: string; text: string }[] = [];
  for (const token of markdown.lexer(source)) {
    if (token.type === "heading") sections.push({ heading: token.text, text: "" });
    const last = sections.at(-1);
    if (last) last.text += token.raw.toLowerCase();
  }
  return sections.map(({ heading, text }) => ({
    page: name,
    anchor: anchorOf(heading),
    heading: heading.replaceAll("`", ""),
    text,
  }));
}

let sections: readonly Section[] | undefined;

/** The sections that have every word. Those with one in their heading come first. */
export function search(query: string): Section[] {
  sections ??= PAGES.flatMap(sectionsOf);
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const inHeading = ({ heading }: Section): number =>
    words.filter((word) => heading.toLowerCase().includes(word)).length;
  return sections
    .filter(({ text }) => words.every((word) => text.includes(word)))
    .sort((a, b) => inHeading(b) - inHeading(a))
    .slice(0, MOST_MATCHES);
}
