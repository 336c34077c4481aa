import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { GENERATED_PAGES } from "../../scripts/generated-pages.ts";
import { FUNCTIONS } from "../../src/formula/functions.ts";
import * as library from "../../src/index.ts";
import { residua } from "../cli/harness.ts";

const page = (name) => readFileSync(`docs/${name}`, "utf8");

test.each(Object.keys(GENERATED_PAGES))(
  "%s is current (if not: npx tsx scripts/write-docs.ts)",
  (name) => expect(page(name)).toBe(GENERATED_PAGES[name]()),
  60_000,
);

test("functions.md names every function", () => {
  const text = page("functions.md");
  expect([...FUNCTIONS.keys()].filter((name) => !new RegExp(`\`${name}[\`(]`).test(text))).toEqual([]);
});

test("api.md says what every export is for", () => {
  const text = page("api.md");
  const isDescribed = (name) => new RegExp(`^### ${name}\n\n(\`.*\n\n)?(?!See )[A-Z]`, "m").test(text);
  expect(Object.keys(library).filter((name) => !isDescribed(name))).toEqual([]);
});

test("flags.md names every flag in the help of every command", async () => {
  const text = page("flags.md");
  const commands = (await residua(["--help"])).out.split("Commands:")[1].match(/(?<=^ {2})(?!help)\w+/gm);
  expect(commands).toContain("fit");
  for (const command of commands) {
    const flags = (await residua([command, "--help"])).out.match(/(?<=^ {2})--[\w-]+/gm);
    expect(
      flags.filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(text)),
      command,
    ).toEqual([]);
  }
});
