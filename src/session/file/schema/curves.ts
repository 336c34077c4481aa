import * as z from "zod/mini";
import type { ComparableFit } from "../../../curves/compare.ts";
import { COLUMN_FORMS } from "../../../curves/complex/data.ts";
import type { CurveStatistics } from "../../../curves/result.ts";
import { SETTINGS } from "../../../curves/settings.ts";
import type {
  Analysis,
  CurveDocument,
  DatasetChoice,
  KeptFit,
  Level,
  Normalisation,
  View,
} from "../../document.ts";
import { extraColumnsOf } from "../../extra-columns.ts";
import { figureLabels, figureStyle } from "./figure.ts";
import * as s from "./pieces.ts";
import { table } from "./table.ts";

const model = z.union([s.text, s.texts], "expected a formula or a list of them");
const loss = z.enum(SETTINGS.loss.type);
const options = s.savedSettings(SETTINGS);
const { noise } = options;

const dataset = s.objectOf<DatasetChoice>()({
  id: s.text,
  name: s.text,
  table: s.index,
  x: s.indices,
  y: s.index,
  replicates: s.optional(s.indices),
  complex: s.optional(
    z.object({
      part: z.enum(["real", "imaginary"]),
      form: z.enum(COLUMN_FORMS),
      isNegated: s.optional(s.flag),
    }),
  ),
  sigma: s.nullable(s.index),
  sigmaX: s.optional(s.index),
  response: s.optional(s.index),
  model: s.nullable(model),
  weighting: z.enum(["none", "1/y", "1/y2", "modulus"]),
  weight: s.numberOrNull,
  exclude: s.indices,
  excludeRanges: s.listOf(s.openPair),
  parameters: s.settingsByName,
});

const level: s.Schema<Level> = z.union([
  z.object({ from: z.literal("lowest-x") }),
  z.object({ from: z.literal("highest-x") }),
  z.object({ from: z.enum(["column", "rows"]), name: s.text }),
  z.object({ from: z.literal("value"), value: s.number }),
]);

const analysis = s.objectOf<Analysis>()({
  profile: s.flag,
  bootstrap: s.numberOrNull,
  invert: s.numbers,
  sample: s.someNumber,
  contour: s.optional(s.texts),
  range: s.nullable(s.pair),
});

const view = s.objectOf<View>()({
  logX: s.flag,
  logY: s.flag,
  confidence: s.flag,
  prediction: s.flag,
  components: s.flag,
  differs: s.someText,
  means: s.optional(z.enum(["sd", "sem", "ci"])),
  labels: s.optional(figureLabels),
  style: s.optional(figureStyle),
});

const statistics = s.objectOf<CurveStatistics>()({
  points: s.number,
  fitted: s.number,
  dof: s.number,
  rss: s.number,
  chiSquare: s.number,
  reducedChiSquare: s.numberOrNull,
  pValue: s.numberOrNull,
  rmsd: s.number,
  rSquared: s.numberOrNull,
  cost: s.number,
  aic: s.numberOrNull,
  aicc: s.numberOrNull,
  bic: s.numberOrNull,
  condition: s.numberOrNull,
});

const keptFit = s.objectOf<KeptFit>()({
  label: s.text,
  fit: s.objectOf<ComparableFit>()({ status: s.status, statistics, dataKey: s.text, loss, noise }),
});

function hasItsColumns({ tables, datasets }: CurveDocument): boolean {
  return datasets.every(
    ({ table, x, y, sigma, replicates = [], ...others }) =>
      x.length > 0 &&
      [...x, y, ...replicates, sigma ?? y, ...extraColumnsOf(others)].every(
        (column) => column < (tables[table]?.columns.length ?? 0),
      ),
  );
}

export const curveDocument = s.where(
  s.objectOf<CurveDocument>()({
    tables: s.listOf(table),
    datasets: s.where(s.listOf(dataset), s.haveDistinctIds, "two datasets have the same id"),
    normalise: s.optional(s.objectOf<Normalisation>()({ zero: s.optional(level), full: s.optional(level) })),
    model,
    parameters: s.settingsByName,
    shared: s.texts,
    derived: s.derived,
    penalties: s.texts,
    mode: z.enum(["global", "each"]),
    options: s.objectOf<CurveDocument["options"]>()(options),
    analysis,
    view,
    comparisons: s.listOf(keptFit),
  }),
  hasItsColumns,
  "a dataset uses a column that is not there",
);
