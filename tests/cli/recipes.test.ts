import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { decayText } from "../session/file/sample.ts";
import { file, folder } from "./harness.ts";

const manual = readFileSync("docs/sessions.md", "utf8");

/** Runs each task of `--array=1-N` in turn, by the script's own first line. */
const SBATCH = `#!/bin/bash
[[ $1 =~ ^--array=1-([0-9]+)$ ]] || exit 1
for task in $(seq "\${BASH_REMATCH[1]}"); do SLURM_ARRAY_TASK_ID=$task "./$2"; echo "$?"; done
`;

test("the manual's Slurm recipe gives a result a file, and a bad file fails only its own task", () => {
  const [script] = /^#!\/bin\/\w*sh\n#SBATCH[^`]*/m.exec(manual);
  const [list, submit] = [/`(find [^`]*files\.txt)`/, /`(sbatch [^`]*)`/].map((form) => form.exec(manual)[1]);
  // Slurm reads no directive after the first command.
  expect(script).not.toMatch(/^[^#\n][\s\S]*#SBATCH/m);
  const program = resolve(process.env.RESIDUA_DIST ?? "dist", "lib", "cli.js");
  const programs = {
    residua: `#!/bin/sh\nexec "${process.execPath}" "${program}" "$@"\n`,
    sbatch: SBATCH,
    "fit.sh": script,
  };
  for (const [name, text] of Object.entries(programs)) chmodSync(file(name, text), 0o755);
  file("fit.residua", readFileSync("tests/fixtures/sessions/version-1.residua"));
  mkdirSync(join(folder, "data"));
  for (const [index, text] of [decayText(1), "no numbers", decayText(3)].entries())
    file(`data/it's run ${index + 1}.csv`, text);

  const env = { ...process.env, PATH: `${folder}:${process.env.PATH}` };
  const { stdout } = spawnSync("bash", ["-c", `${list} && ${submit}`], {
    cwd: folder,
    env,
    encoding: "utf8",
  });
  expect(stdout).toBe("0\n2\n0\n");
  const results = [1, 2, 3].map((task) =>
    JSON.parse(readFileSync(join(folder, `result-${task}.json`), "utf8")),
  );
  expect(
    results.map(({ status, parameters }) => (parameters ? Math.round(parameters.tau.value) : status)),
  ).toEqual([1, "error", 3]);
}, 60_000);
