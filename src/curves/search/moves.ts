import type { Random } from "../../numerics/random.ts";
import { logUniform, pickAny } from "../../solve/data-scales.ts";
import { type Moves, sameCost } from "../../solve/multistart.ts";
import type { Candidate } from "../../solve/separation.ts";
import { descendAcrossJumps, hasBreaks, settleBreaks } from "./breakpoints.ts";
import { multiplied, RATIOS, retune } from "./frequencies.ts";
import { growHorizon, isCausal } from "./horizon.ts";
import type { CurveLandscape } from "./landscape.ts";
import { type Band, believesFastWave, type FittedWave } from "./policy.ts";
import { placeOnPeaks } from "./positions.ts";
import { exchanges, orderColumns, walkOrders } from "./related.ts";
import type { SeriesModel } from "./series-model.ts";
import { bestCompletion, complete, type Draft, opened } from "./starts.ts";
import { Wave } from "./wave.ts";

type Point = readonly number[];
/** A way to leave a minimum. It gives nothing where the model has nothing for it to work on. */
type Hop = (model: SeriesModel, from: Candidate) => Promise<Candidate | undefined>;

/** How many draws a start is the best of, in turn. Many find narrow basins; few keep the starts diverse. */
const SCREENINGS = [24, 6, 1, 12, 3];
/** Every so many starts, one is built up component by component, from so many draws of the whole and of each. */
const PURSUIT = { every: 4, whole: 3, component: 6 };
/** Every so many starts, a system is fitted to its first rows first. */
const HORIZON_EVERY = 6;
/** The frequencies that are tried from one periodogram, and the shapes of an angle that each get a periodogram. */
const FREQUENCIES = 4;
const SHAPES = 8;
/** In turns. */
const SLIPS = [0.25, 0.5, 0.5, 1, 1];
/** A minimum with corners is settled among its neighbours if its cost is within this factor of the best. */
const WORTH_SETTLING = 1.02;

const better = (a: Candidate, b: Candidate): Candidate => (b.cost < a.cost ? b : a);

/** The ways in which the search of a curve fit comes by its next start. */
export class CurveMoves implements Moves {
  /** The search has gone on for long enough to open the wider bands of frequencies. */
  isProlonged = false;
  private bestSlow?: FittedWave;
  private readonly landscape: CurveLandscape;
  private readonly random: Random;
  private readonly hasJumps: boolean;
  private readonly hasCorners: boolean;
  private readonly settled: { readonly from: number; readonly to: Candidate }[] = [];
  /** Each is tried with its chance, in turn. If none gives a point, one component is drawn anew. */
  private readonly hops: readonly (readonly [number, Hop])[] = [
    [0.2, (model, from) => this.reshapeAngle(model, from)],
    [0.3, (model, from) => this.changeFrequency(model, from)],
    [0.12, (model, from) => this.multiplyFrequency(model, from)],
    [0.3, (model, from) => this.changeOrder(model, from)],
    [0.2, (model, from) => this.moveMultiplet(model, from)],
    [0.12, (model, from) => this.exchange(model, from)],
    [0.1, (model, from) => this.rescale(model, from)],
  ];

  constructor(landscape: CurveLandscape, random: Random) {
    this.landscape = landscape;
    this.random = random;
    this.hasJumps = hasBreaks(landscape, true);
    this.hasCorners = hasBreaks(landscape, false);
  }

  async descend(point: Point): Promise<Candidate> {
    const minimum = await this.descendAcrossBreaks(point);
    return this.isBelieved(minimum) ? minimum : { point, cost: Infinity };
  }

  /** A wave with fewer than two rows a cycle is believed only on good evidence, unless nothing slower has been found. */
  isBelieved(minimum: Candidate): boolean {
    const { models, problem } = this.landscape;
    const [model] = models;
    if (problem.series.length > 1 || !model?.probes.length || !(minimum.cost < Infinity)) return true;
    const wave = { cost: minimum.cost, cycles: model.cycles(minimum.point) };
    if (wave.cycles > model.sampling.nyquist)
      return (
        !this.bestSlow ||
        believesFastWave(wave, this.bestSlow, model.falseAlarm(minimum, wave.cycles), model.freedom)
      );
    if (!(this.bestSlow && this.bestSlow.cost <= wave.cost)) this.bestSlow = wave;
    return true;
  }

  private async descendAcrossBreaks(point: Point): Promise<Candidate> {
    const { landscape, random, settled } = this;
    if (this.hasJumps) return descendAcrossJumps(landscape, point, random);
    const minimum = await landscape.descend(point);
    if (!this.hasCorners || !settled.every(({ from }) => minimum.cost < WORTH_SETTLING * from))
      return minimum;
    const known = settled.find(
      ({ from, to }) => sameCost(from, minimum.cost) || sameCost(to.cost, minimum.cost),
    );
    if (known) return known.to;
    const to = await settleBreaks(landscape, minimum, random);
    if (Number.isFinite(to.cost)) settled.push({ from: minimum.cost, to });
    return to;
  }

  fresh(start: number): Promise<Candidate> {
    const { landscape, random } = this;
    const open = landscape.linear.map(() => undefined);
    if (start % HORIZON_EVERY === 2 && isCausal(landscape)) return growHorizon(landscape, random);
    const [model] = landscape.problem.series.length === 1 ? landscape.models : [];
    const hasParts = model !== undefined && (model.probes.length > 0 || model.shifts.length > 1);
    if (hasParts && start % PURSUIT.every === 0) return this.buildUp(model, open);
    return bestCompletion(landscape, open, SCREENINGS[start % SCREENINGS.length], random);
  }

  async hop(from: Candidate, start: number): Promise<Candidate> {
    const { landscape, random } = this;
    const series = pickAny(random, landscape.problem.series);
    const model = landscape.models.find((one) => one.series === series);
    const draws = SCREENINGS[start % SCREENINGS.length];
    if (model === undefined) {
      const draft = opened(from.point, [pickAny(random, series.predictor.columns)]);
      return bestCompletion(landscape, draft, draws, random, from);
    }
    for (const [share, hop] of model.structure.isRugged ? this.hops : []) {
      const moved = this.chance(share) ? await hop(model, from) : undefined;
      if (moved && moved.cost < Infinity) return moved;
    }
    return this.replaceComponent(model, from, draws);
  }

  private chance(probability: number): boolean {
    return this.random.uniform() < probability;
  }

  private shuffled<Item>(items: readonly Item[]): Item[] {
    const keyed = items.map((item) => ({ item, key: this.random.uniform() }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }

  /** Half the time a component comes without the parameters that it shares with others, such as a common width. */
  private columnsOf({ all, own }: SeriesModel["components"][number]): readonly number[] {
    return own.length > 0 && this.chance(0.5) ? own : all;
  }

  /** Matching pursuit: each component in turn is fitted to what the others leave. */
  private async buildUp(model: SeriesModel, open: Draft): Promise<Candidate> {
    let best = await this.redraw(model, open, model.sought, PURSUIT.whole);
    if (best.cost === Infinity) return best;
    for (const component of model.shifts.length > 1 ? this.shuffled(model.components) : [])
      best = better(
        best,
        await this.redraw(model, best.point, this.columnsOf(component), PURSUIT.component, best),
      );
    return this.tuneEach(model, best, model.sought);
  }

  /** The best of a few new values for some parameters, guided by the residuals of `guide` or else by the data. */
  private redraw(
    model: SeriesModel,
    point: Readonly<Draft>,
    columns: readonly number[],
    draws: number,
    guide?: Candidate,
  ): Promise<Candidate> {
    const { landscape, random } = this;
    const draft = opened(point, columns);
    const moving = model.shifts.filter((shift) => shift.columns.some((column) => columns.includes(column)));
    const mayPlace = moving.length > 1 && model.series.rows.x.length === 1;
    const draw = (): Point => {
      const drawn = complete(landscape, draft, random, guide);
      if (!mayPlace || this.chance(0.4)) return drawn;
      return placeOnPeaks(
        this.shuffled(moving),
        drawn,
        columns,
        model.scales(this.chance(0.3) ? guide : undefined),
        random,
      );
    };
    return landscape.best(Array.from({ length: draws }, draw));
  }

  private async replaceComponent(model: SeriesModel, from: Candidate, draws: number): Promise<Candidate> {
    const { random } = this;
    const { components, sought, probes } = model;
    const pick = (): readonly number[] =>
      components.length > 0 && this.chance(0.85)
        ? this.columnsOf(pickAny(random, components))
        : [pickAny(random, sought)];
    const columns = this.chance(0.25) ? [...pick(), ...pick()] : pick();
    const best = await this.redraw(model, from.point, columns, draws, this.chance(0.75) ? from : undefined);
    return probes.length > 0 && best.cost < Infinity && this.chance(0.5)
      ? this.tuneEach(model, best, columns)
      : best;
  }

  /** Sets each frequency among `columns` in turn from a periodogram of what the others leave. */
  private async tuneEach(
    model: SeriesModel,
    start: Candidate,
    columns: readonly number[],
  ): Promise<Candidate> {
    const { landscape, random } = this;
    const open = new Set(columns);
    let best = start;
    for (const probe of this.shuffled(model.probes)) {
      const choices = probe.frequencyColumns(best.point).filter((column) => open.has(column));
      if (choices.length === 0) continue;
      const wave = new Wave(probe, best.point, pickAny(random, choices));
      open.delete(wave.column);
      const usesData = best === start && this.chance(0.6);
      const scales = model.scales(usesData ? undefined : best);
      const band = this.bandFor(model, wave, usesData);
      best = better(
        best,
        await landscape.best(retune(landscape, model, wave, random, { scales, band, tries: FREQUENCIES })),
      );
    }
    return best;
  }

  /** The data's own periodogram is used again and again, and so repays a wider band than that of some residuals. */
  private bandFor({ probes }: SeriesModel, { carrier }: Wave, usesData: boolean): Band {
    if (usesData && !carrier) return this.isProlonged ? "wide" : "usual";
    if (this.isProlonged) return !carrier && this.chance(0.25) ? "wide" : "usual";
    return probes.length > 1 ? "usual" : "narrow";
  }

  private anyWave({ probes }: SeriesModel, point: Point): Wave | undefined {
    if (probes.length === 0) return undefined;
    const probe = pickAny(this.random, probes);
    const choices = probe.frequencyColumns(point);
    return choices.length > 0 ? new Wave(probe, point, pickAny(this.random, choices)) : undefined;
  }

  private async changeFrequency(model: SeriesModel, from: Candidate): Promise<Candidate | undefined> {
    const { landscape, random } = this;
    const wave = this.anyWave(model, from.point);
    if (wave === undefined) return undefined;
    const usesData = this.chance(0.4);
    const scales = model.scales(usesData ? undefined : from);
    const band = this.bandFor(model, wave, usesData);
    return landscape.best(
      retune(landscape, model, wave, random, { scales, band, tries: FREQUENCIES, mustMove: true }),
    );
  }

  private async multiplyFrequency(model: SeriesModel, from: Candidate): Promise<Candidate | undefined> {
    const wave = this.anyWave(model, from.point);
    const ratios = this.shuffled(RATIOS).slice(0, 2);
    return wave && this.landscape.best(ratios.flatMap((ratio) => multiplied(model, wave, ratio)));
  }

  /** Scans a frequency under each of several new shapes of its angle, such as a chirp's rates: a search in two dimensions or more. */
  private async reshapeAngle(model: SeriesModel, from: Candidate): Promise<Candidate | undefined> {
    const { landscape, random } = this;
    const wave = this.anyWave(model, from.point);
    if (wave === undefined) return undefined;
    const { probe, column } = wave;
    const columns = probe.shapeColumns(from.point);
    if (columns.length < 2) return undefined;
    const scales = model.scales(this.chance(0.3) ? from : undefined);
    const tune = (): Point[] => {
      const drawn = new Wave(probe, complete(landscape, opened(from.point, columns), random), column);
      return retune(landscape, model, drawn, random, { scales, band: "narrow", tries: 1 });
    };
    return landscape.best(Array.from({ length: SHAPES }, tune).flat());
  }

  private async changeOrder({ probes }: SeriesModel, from: Candidate): Promise<Candidate | undefined> {
    const { landscape, random } = this;
    if (probes.length === 0) return undefined;
    const probe = pickAny(random, probes);
    const columns = orderColumns(landscape, probe, from.point);
    if (columns.length === 0) return undefined;
    const found = await walkOrders(
      probe,
      from,
      pickAny(random, columns),
      pickAny(random, SLIPS),
      async (point) => (landscape.isWithinBounds(point) ? this.descend(point) : undefined),
    );
    return found.length > 0 ? found.reduce(better) : undefined;
  }

  /** New places for lines that share a centre or a splitting, with their shapes kept. */
  private async moveMultiplet(model: SeriesModel, from: Candidate): Promise<Candidate | undefined> {
    if (model.shifts.length < 2) return undefined;
    const chosen = pickAny(this.random, model.shifts).columns;
    const coupled = model.shifts.filter(({ columns }) => columns.some((column) => chosen.includes(column)));
    if (coupled.length < 2) return undefined;
    return this.redraw(
      model,
      from.point,
      [...new Set(coupled.flatMap(({ columns }) => columns))],
      SCREENINGS[0],
      from,
    );
  }

  private async exchange(model: SeriesModel, from: Candidate): Promise<Candidate | undefined> {
    const points = exchanges(model, from.point);
    return points.length > 0 ? this.landscape.best([pickAny(this.random, points)]) : undefined;
  }

  /** Screening favours what a minimum already has. This leaves it blindly, by making one width or rate much smaller or larger. */
  private async rescale(
    { sought, shifts }: SeriesModel,
    { point }: Candidate,
  ): Promise<Candidate | undefined> {
    const { landscape, random } = this;
    // A place such as a date, far from zero, would leave the data.
    const isPlace = (column: number): boolean => shifts.some(({ columns }) => columns.includes(column));
    const column = this.shuffled(sought).find(
      (one) => !landscape.phases.has(one) && (!isPlace(one) || this.chance(0.15)),
    );
    if (column === undefined) return undefined;
    const factor = logUniform(random, 1.5, 8) ** (this.chance(0.65) ? -1 : 1);
    return landscape.best([point.with(column, point[column] * factor)]);
  }
}
