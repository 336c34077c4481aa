import { isNumeric } from "./columns.ts";
import type { Column, Table } from "./table.ts";

/** Columns that repeat one measurement. */
export interface ReplicateGroup {
  readonly name: string;
  readonly columns: readonly number[];
}

interface Heading {
  readonly stem: string;
  readonly number: number;
  /** The heading says that it is a replicate, so the numbers need not vouch for that. */
  readonly isStated: boolean;
}

const STATED =
  /^(.+?)(?:[\s_.:,-]*[([]?(?:(?<![a-z])(?:rep(?:licate|eat|l)?|trial|run)|(?<=:)Y))[\s_.#-]*(\d{1,2})[)\]]?$/i;
const NUMBERED = /^(.+?)(?:[\s_.:#-]+[rn#]?|\s*[([]|(?<=\D))(\d{1,2})[)\]]?$/i;
const LETTERED = /^(.+?)[\s_.-]+\(?([a-h])\)?$/;
const UNIT = /\s*[([][^()[\]\d][^()[\]]*[)\]]$/;
const UNNAMED = /^(?:Column |Unnamed: ?|\.\.\.)\d+$/;
/** Numbered, these are separate things or inputs. */
const COUNTED_THINGS =
  /^(?:x|col(?:umn)?|v|var|ch(?:an(?:nel)?)?|ai|sensor|probe|sample|well|compound|cpd|cmpd|drug|subject|patient|peak|trace|series|curve|scan|spectrum|dataset|group|day|week|feature|unnamed)$/i;
const REPLICATE = /^(?:rep(?:licate|eat|l)?|trial)$/i;
const SUMMARY = /(?:^|[\s_.:(-])(?:sd|sem?|std|stdev|err(?:or)?|sigma|mean|avg|average|cv)\)?$/i;

function headingOf(name: string): Heading | undefined {
  for (const text of [name, name.replace(UNIT, "")]) {
    const stated = STATED.exec(text);
    if (stated) return { stem: stated[1].trim(), number: Number(stated[2]), isStated: true };
    const numbered = NUMBERED.exec(text);
    if (numbered) {
      const stem = numbered[1].trim();
      return { stem, number: Number(numbered[2]), isStated: REPLICATE.test(stem) };
    }
    const lettered = LETTERED.exec(text);
    if (lettered) return { stem: lettered[1], number: lettered[2].charCodeAt(0) - 96, isStated: false };
  }
  return undefined;
}

interface Candidate extends ReplicateGroup {
  readonly isStated: boolean;
}

function byKey(indices: readonly number[], keyOf: (at: number) => string | undefined): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const at of indices) {
    const key = keyOf(at);
    if (key === undefined) continue;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(at);
  }
  return groups;
}

/** A name over merged or empty cells, which the reader has called "Column 3", "Column 4". */
function underOneName(columns: readonly Column[], numeric: readonly number[]): Candidate[] {
  const groups: { name: string; columns: number[]; isStated: boolean }[] = [];
  for (const at of numeric) {
    const { name } = columns[at];
    if (!UNNAMED.test(name)) groups.push({ name, columns: [at], isStated: false });
    else if (groups.at(-1)?.columns.at(-1) === at - 1) groups.at(-1)?.columns.push(at);
  }
  return groups.filter((group) => group.columns.length > 1);
}

/** "A_1, A_2, A_3", and "A, A 2, A 3" or "A, A.1, A.2", which is how programs tell equal headings apart. */
function numberedAlike(columns: readonly Column[], numeric: readonly number[]): Candidate[] {
  const headings = new Map(numeric.map((at) => [at, headingOf(columns[at].name)]));
  const named = new Map(numeric.map((at) => [columns[at].name, at]));
  const stems = new Set([...headings.values()].map((heading) => heading?.stem));
  // "Drug 1" is the first of "Drug 1, Drug 1 2", and not of "Drug 1, Drug 2".
  const followers = numeric.filter((at) => !stems.has(columns[at].name));
  return [...byKey(followers, (at) => headings.get(at)?.stem)].flatMap(([name, members]) => {
    const own = members.map((at) => headings.get(at) as Heading);
    const first = named.get(name);
    const numbers = own.map(({ number }) => number);
    const isStated = own.every((heading) => heading.isStated);
    const counts = numbers[0] <= 2 && numbers.every((number, at) => at === 0 || number > numbers[at - 1]);
    // One that failed may be missing, but 1, 5, 10 are conditions.
    const isSeries = counts && numbers[numbers.length - 1] <= numbers.length + 1;
    if (!isStated && (!isSeries || (first === undefined && COUNTED_THINGS.test(name)))) return [];
    const all = first === undefined ? members : [first, ...members];
    return all.length > 1 ? [{ name, columns: all, isStated }] : [];
  });
}

/** Under "Rep 1, Rep 2, Rep 1, Rep 2" it is neighbours that belong together, and not equal headings. */
function byRepeatedLabels(groups: readonly Candidate[]): readonly Candidate[] {
  if (groups.length < 2 || !groups.every(({ name }) => /^(?:rep\w*|trial|[ry])[\s_.#]*\d+$/i.test(name)))
    return groups;
  const all = groups.flatMap(({ columns }) => columns).sort((a, b) => a - b);
  return groups[0].columns.map((start, at, starts) => ({
    name: `Group ${at + 1}`,
    columns: all.filter((column) => column >= start && column < (starts[at + 1] ?? Infinity)),
    isStated: true,
  }));
}

/** The rows that are looked at. */
const MOST_ROWS = 2000;
/** Replicates scatter by less than this share of the variance of all the groups' values. */
const MOST_SCATTER = { vouched: 0.3, alone: 0.04 };
/** Twice the squares of the gaps between two columns over those of their changes from row to row. It is near 1 for noise. */
const MOST_DRIFT = { vouched: 12, alone: 4 };
const FEWEST_ROWS_FOR_DRIFT = 20;

/** Whether the columns of each group differ by no more than noise could. */
function agree(table: Table, groups: readonly ReplicateGroup[], mostScatter: number): boolean {
  const stride = Math.ceil(table.rowCount / MOST_ROWS);
  const sums = { count: 0, values: 0, squares: 0, pairs: 0, gaps: 0, steps: 0 };
  for (const { columns } of groups) {
    const series = columns.map((column) => table.columns[column].values);
    series.forEach((values, k) => {
      let previous = NaN;
      for (let row = 0; row < table.rowCount; row += stride) {
        if (!Number.isFinite(values[row])) continue;
        sums.count++;
        sums.values += values[row];
        sums.squares += values[row] ** 2;
        const gap = values[row] - (series[k - 1]?.[row] ?? NaN);
        if (Number.isNaN(gap)) continue;
        sums.pairs++;
        sums.gaps += gap ** 2;
        sums.steps += (gap - previous) ** 2 || 0;
        previous = gap;
      }
    });
  }
  const variance = sums.squares / sums.count - (sums.values / sums.count) ** 2;
  const drifts = table.rowCount >= FEWEST_ROWS_FOR_DRIFT && 2 * sums.gaps > MOST_DRIFT.vouched * sums.steps;
  return sums.gaps / (2 * sums.pairs) <= mostScatter * variance && !drifts;
}

function driftsFrom(one: Float64Array, other: Float64Array): boolean {
  const gaps = one
    .subarray(0, MOST_ROWS)
    .map((value, row) => value - other[row])
    .filter(Number.isFinite);
  const squares = gaps.reduce((sum, gap) => sum + gap ** 2, 0);
  const steps = gaps.subarray(1).reduce((sum, gap, row) => sum + (gap - gaps[row]) ** 2, 0);
  return 2 * squares > MOST_DRIFT.alone * steps;
}

/**
 * Several groups, or one heading repeated, vouch for replicates. "Mutant 1, Mutant 2" alone may as well be two curves,
 * and pooling those would give a wrong number, so their values must be hard to tell apart.
 */
function areBelieved(table: Table, groups: readonly ReplicateGroup[]): boolean {
  if (groups.length !== 1) return agree(table, groups, MOST_SCATTER.vouched);
  const [first, ...others] = groups[0].columns.map((at) => table.columns[at]);
  if (first.name === groups[0].name) return agree(table, groups, MOST_SCATTER.vouched);
  const isApart = others.some(({ values }) => driftsFrom(first.values, values));
  return !/^y$/i.test(groups[0].name) && !isApart && agree(table, groups, MOST_SCATTER.alone);
}

const WELL = /^[A-P]\d{1,2}$/;
const CLOCK = /^(?:t|time|cycle|kinetic|elapsed|read|wavelength)\b/i;
const MOST_WELL_REPLICATES = 6;

/** A1, A2, A3 are replicates against a dose, and wells against time or when they run along a row of a plate. */
function areWells(columns: readonly Column[], x: Column, group: ReplicateGroup): boolean {
  const names = group.columns.map((at) => columns[at].name);
  if (!names.every((name) => WELL.test(name))) return false;
  return (
    x.kind !== "number" || CLOCK.test(x.name) || names.length > MOST_WELL_REPLICATES || names[0][1] === "0"
  );
}

function rangeOf(series: readonly Float64Array[]): [number, number] {
  const values = series
    .flatMap((column) => [...column.subarray(0, MOST_ROWS).filter(Number.isFinite)])
    .sort((a, b) => a - b);
  return [values[0], values[values.length - 1]];
}

/** Among several groups, a column by itself is a group of one if it covers much of their range and stays near it. */
function singlesAmong(
  columns: readonly Column[],
  groups: readonly ReplicateGroup[],
  free: readonly number[],
): ReplicateGroup[] {
  if (groups.length < 2) return [];
  const grouped = new Set(groups.flatMap((group) => group.columns));
  const [low, high] = rangeOf(groups.map((group) => columns[group.columns[0]].values));
  const room = (high - low) / 3;
  return free.flatMap((at) => {
    const { name, values, unit } = columns[at];
    if (
      grouped.has(at) ||
      at < groups[0].columns[0] ||
      SUMMARY.test(name) ||
      /^(?:mean|av|sd|se)/i.test(name)
    )
      return [];
    const [least, most] = rangeOf([values]);
    const isAlike = least > low - room && most < high + room && most - least > room;
    if (!isAlike || unit !== columns[groups[0].columns[0]].unit) return [];
    const heading = headingOf(name);
    return [{ name: heading?.number === 1 ? heading.stem : name, columns: [at] }];
  });
}

function findGroups(table: Table): ReplicateGroup[] {
  const { columns } = table;
  const numeric = [...columns.keys()].filter((at) => isNumeric(columns[at]));
  const declared = byKey(numeric, (at) => columns[at].group);
  if (declared.size > 0) return Array.from(declared, ([name, members]) => ({ name, columns: members }));
  // The first is x.
  const free = numeric.slice(1).filter((at) => columns[at].formula === undefined);
  const merged = underOneName(columns, free);
  const rest = free.filter((at) => !merged.some((group) => group.columns.includes(at)));
  const candidates = [...merged, ...byRepeatedLabels(numberedAlike(columns, rest))].filter(
    (group) =>
      !SUMMARY.test(group.name) &&
      !areWells(columns, columns[numeric[0]], group) &&
      group.columns.every((at) => columns[at].unit === columns[group.columns[0]].unit || !columns[at].unit),
  );
  const guessed = candidates.filter(({ isStated }) => !isStated);
  const isBelieved = areBelieved(table, guessed);
  const inOrder = (groups: ReplicateGroup[]): ReplicateGroup[] =>
    groups.sort((one, other) => one.columns[0] - other.columns[0]);
  const groups = inOrder(
    candidates
      .filter(({ isStated }) => isStated || isBelieved)
      .map(({ name, columns: members }) => ({ name, columns: members })),
  );
  return inOrder([...groups, ...singlesAmong(columns, groups, free)]);
}

const found = new WeakMap<Table["columns"], readonly ReplicateGroup[]>();

/**
 * The groups of replicates that stand side by side: as the file states them, or else by their headings, where the
 * values bear that out. Columns in no group are left out.
 */
export function replicateGroups(table: Table): readonly ReplicateGroup[] {
  const groups = found.get(table.columns) ?? findGroups(table);
  found.set(table.columns, groups);
  return groups;
}
