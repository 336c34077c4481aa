// Rewrites the pages of docs/ that are generated from the source.
import { writeFileSync } from "node:fs";
import { GENERATED_PAGES } from "./generated-pages.ts";

for (const [name, write] of Object.entries(GENERATED_PAGES))
  writeFileSync(new URL(`../docs/${name}`, import.meta.url), write());
