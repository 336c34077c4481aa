import { expect, test } from "vitest";
import { htmlOf, PAGES, placeOf, search } from "../../../src/app/help/manual.ts";

const rendered = new Map(PAGES.map((page) => [page.name, htmlOf(page)]));

test("every link in the help leads to a heading in it, or to another site", () => {
  const links = [...rendered].flatMap(([name, html]) =>
    Array.from(html.matchAll(/href="(?!https:)([^"]*)"/g), ([, link]) => placeOf(link, name)),
  );
  expect(links.length).toBeGreaterThan(20);
  const isLost = ({ page, anchor }) =>
    anchor !== "" && !rendered.get(page).includes(`data-anchor="${anchor}"`);
  expect(links.filter(isLost)).toEqual([]);
});

test("markup in a page stays text, and its comments are not shown", () => {
  expect(htmlOf({ source: "<!-- note -->\n\nUse <b>FILE" })).toBe("<p>Use &lt;b>FILE</p>\n");
});

test("a search finds the sections with every word, headings first", () => {
  expect(search("earlier STATES")[0]).toMatchObject({ page: "sessions", anchor: "earlier-states" });
  expect(search("earlier xylophone")).toEqual([]);
});
