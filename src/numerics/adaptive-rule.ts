/**
 * Quadrature rules for many integrals at once. Panels are split until a Chebyshev series through 17 points fits each,
 * and then get Gauss's nodes. The 17 include the panel's ends, so a peak at the end of a piece is seen however narrow.
 */
import type { Functions } from "./brackets.ts";
import { gaussLegendre } from "./quadrature.ts";

/** A stretch of the integral numbered `which`, in ascending order, whose ends may be singular. */
export interface Piece {
  readonly which: number;
  readonly from: number;
  readonly to: number;
}

export type Failure = "undefined" | "unsettled";

export interface Rules {
  /** The piece of each node. */
  readonly pieces: Int32Array;
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** By the number of the integral. */
  readonly failures: ReadonlyMap<number, Failure>;
}

interface Panel {
  readonly piece: number;
  readonly from: number;
  readonly to: number;
}

export const MOST_PANELS = 2000;
/** Of the series' last terms, beside the integral of |f|. Gauss's rule is then far more exact than that. */
const TOLERANCE = 1e-9;
/** An end's power law is trusted this far once rounding keeps the nodes from coming nearer. */
const LOOSE_TOLERANCE = 1e-5;
/** An integrand that has fallen to this share of its greatest value may go on to overflow, as exp(u)/exp(u)² does. */
const FADED = 1e-30;
const END_SHARE = 1 / 8;
const ORDER = 16;
const SIZE = ORDER + 1;
const PLACES = Float64Array.from({ length: SIZE }, (_, k) => Math.sin((Math.PI * k) / (2 * ORDER)) ** 2);
const termOf = (degree: number): Float64Array =>
  PLACES.map((_, k) => (Math.cos((Math.PI * k * degree) / ORDER) * (k % ORDER === 0 ? 1 : 2)) / ORDER);
const [LAST, SECOND_LAST] = [termOf(ORDER), termOf(ORDER - 1)];
/** Nearly those of Clenshaw and Curtis, and 0 at the ends. They give only sizes. */
const ROUGH = PLACES.map((_, k) =>
  k % ORDER === 0 ? 0 : (Math.PI / (2 * ORDER)) * Math.sin((Math.PI * k) / ORDER),
);
const GAUSS = gaussLegendre(12);

/** How far inside an end it is looked at. */
const insetAt = (end: number, width: number): number =>
  Math.min(Math.max(4 * Number.EPSILON * Math.abs(end), 1e-30 * width), 1e-3 * width);

class Refinement {
  private readonly pieces: readonly Piece[];
  private readonly rule = { pieces: [] as number[], nodes: [] as number[], weights: [] as number[] };
  private readonly failures = new Map<number, Failure>();
  /** For each integral: that of |f| over the finished panels, and over all. */
  private readonly finished: Float64Array;
  private sizes: Float64Array;
  private readonly peaks: Float64Array;
  /** The least |f| that was seen next to a point without a value. */
  private readonly brinks: Float64Array;
  private readonly counts: Int32Array;
  private readonly withGaps = new Set<number>();

  constructor(pieces: readonly Piece[], count: number) {
    this.pieces = pieces;
    this.finished = new Float64Array(count);
    this.sizes = new Float64Array(count);
    this.peaks = new Float64Array(count);
    this.brinks = new Float64Array(count).fill(Infinity);
    this.counts = new Int32Array(count);
  }

  run(integrand: Functions): Rules {
    const { pieces, rule, failures } = this;
    let open: Panel[] = pieces.map(({ from, to }, piece) => ({ piece, from, to }));
    while (open.length > 0) {
      const values = integrand(...this.pointsOf(open));
      this.sizes = this.finished.slice();
      const own = open.map((panel, at) => this.measure(panel, values, at * SIZE));
      const next: Panel[] = [];
      for (const [at, panel] of open.entries())
        if (!this.finish(panel, values, at * SIZE, own[at])) this.split(panel, next);
      open = next.filter(({ piece }) => !failures.has(pieces[piece].which));
    }
    for (const which of this.withGaps) if (!this.hasFaded(which)) failures.set(which, "undefined");
    return {
      pieces: new Int32Array(rule.pieces),
      nodes: new Float64Array(rule.nodes),
      weights: new Float64Array(rule.weights),
      failures,
    };
  }

  private hasFaded(which: number): boolean {
    return this.brinks[which] < FADED * this.peaks[which];
  }

  private pointsOf(panels: readonly Panel[]): [Int32Array, Float64Array] {
    const [owners, points] = [new Int32Array(panels.length * SIZE), new Float64Array(panels.length * SIZE)];
    let at = 0;
    for (const { piece, from, to } of panels) {
      const width = to - from;
      for (let k = 0; k < SIZE; k++, at++) {
        owners[at] = piece;
        points[at] = from + width * PLACES[k];
      }
      points[at - SIZE] = from + insetAt(from, width);
      points[at - 1] = to - insetAt(to, width);
    }
    return [owners, points];
  }

  /** Gives the integral of |f| over a panel, and notes what it shows of the whole. */
  private measure({ piece, from, to }: Panel, values: Float64Array, first: number): number {
    const { which } = this.pieces[piece];
    let sum = 0;
    for (let k = 1; k < ORDER; k++) {
      const size = Math.abs(values[first + k]);
      if (!(size < Infinity)) {
        this.withGaps.add(which);
        continue;
      }
      sum += ROUGH[k] * size;
      if (size > this.peaks[which]) this.peaks[which] = size;
      if (!Number.isFinite(values[first + k - 1] + values[first + k + 1]))
        this.brinks[which] = Math.min(this.brinks[which], size);
    }
    this.sizes[which] += sum * (to - from);
    return sum * (to - from);
  }

  /** Gives the panel its nodes, unless it has to be split. */
  private finish(panel: Panel, values: Float64Array, first: number, own: number): boolean {
    const { piece, from, to } = panel;
    const { which } = this.pieces[piece];
    const width = to - from;
    let [last, secondLast, gaps] = [0, 0, 0];
    for (let k = 0; k < SIZE; k++) {
      const value = values[first + k];
      if (Number.isFinite(value)) {
        last += LAST[k] * value;
        secondLast += SECOND_LAST[k] * value;
      } else gaps++;
    }
    // Where nothing has been seen yet, it may all lie close to an end.
    const whole = this.pieces[piece];
    const isAtEnd =
      (from === whole.from || to === whole.to) &&
      width > 1e-10 * Math.max(whole.to - whole.from, Math.abs(from));
    if (this.sizes[which] === 0 && isAtEnd) return false;
    if (gaps === SIZE) return true;
    const error = width * (Math.abs(last) + Math.abs(secondLast));
    const resolution = (Number.EPSILON * Math.max(Math.abs(from), Math.abs(to))) / width;
    const isSmooth = error <= TOLERANCE * this.sizes[which] + 30 * resolution * own;
    // Where the values end, they are followed until they have faded.
    if (isSmooth && (gaps <= 1 || this.hasFaded(which) || resolution > 1e-6)) {
      if (own > 1e-17 * this.sizes[which] || this.sizes[which] === 0)
        for (let k = 0; k < GAUSS.nodes.length; k++)
          this.add(piece, from + width * GAUSS.nodes[k], width * GAUSS.weights[k]);
    } else if (!this.finishEnd(panel, values, first, resolution)) return false;
    this.finished[which] += own;
    return true;
  }

  /**
   * At a singular end f is a power of the distance, which two nodes determine. The integral of that power is of the
   * first degree in their values, so its derivatives in them are weights, for f and for the slopes of f alike.
   */
  private finishEnd(
    { piece, from, to }: Panel,
    values: Float64Array,
    first: number,
    resolution: number,
  ): boolean {
    const whole = this.pieces[piece];
    const isLow = from === whole.from;
    if (isLow === (to === whole.to)) return false;
    const width = to - from;
    const valueAt = (k: number): number => values[first + (isLow ? k : ORDER - k)];
    const exponentTo = (k: number): number => Math.log(valueAt(k) / valueAt(ORDER)) / Math.log(PLACES[k]);
    const [exponent, check] = [exponentTo(ORDER / 2), exponentTo(2)];
    if (!(exponent < -0.01)) return false;
    const error = Math.abs(valueAt(ORDER) * width * (1 / (1 + exponent) - 1 / (1 + check)));
    const tolerance = resolution > 1e-9 ? LOOSE_TOLERANCE : TOLERANCE / 10;
    if (!(exponent > -0.999 && error <= tolerance * this.sizes[whole.which])) return false;
    const lever = width / ((1 + exponent) ** 2 * Math.LN2);
    this.add(piece, isLow ? to : from, width / (1 + exponent) - lever);
    this.add(piece, from + width / 2, lever * 2 ** exponent);
    return true;
  }

  private add(piece: number, node: number, weight: number): void {
    this.rule.pieces.push(piece);
    this.rule.nodes.push(node);
    this.rule.weights.push(weight);
  }

  private split({ piece, from, to }: Panel, into: Panel[]): void {
    const whole = this.pieces[piece];
    const width = to - from;
    const isNarrow = width < 0.3 * (whole.to - whole.from);
    const share = !isNarrow ? 0.5 : from === whole.from ? END_SHARE : to === whole.to ? 1 - END_SHARE : 0.5;
    const isResolved = width > 1e-12 * Math.abs(from) && width > 1e-60 * (whole.to - whole.from);
    if (++this.counts[whole.which] > MOST_PANELS || !isResolved) this.failures.set(whole.which, "unsettled");
    else into.push({ piece, from, to: from + share * width }, { piece, from: from + share * width, to });
  }
}

/** For `count` integrals. The integrand is told the number of the piece. */
export function adaptiveRules(integrand: Functions, pieces: readonly Piece[], count: number): Rules {
  return new Refinement(pieces, count).run(integrand);
}
