/** Gives the values of the functions numbered `which`, each at its own argument. */
export type Functions = (which: Int32Array, at: Float64Array) => Float64Array;

/** Two arguments, and a function's values there, which differ in sign and may be infinite. */
export interface Bracket {
  readonly which: number;
  readonly ends: readonly [number, number];
  readonly values: readonly [number, number];
}

const MOST_STEPS = 300;
/** Stands for an infinite limit. */
const FAR = 1e300;
/** The shares of its length by which a limit is moved inwards in turn, while the function has no value there. */
const INSETS = [
  1e-100, 1e-30, 1e-15, 1e-12, 1e-8, 1e-4, 1e-2, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999, 0.9999,
];
const FAR_INSETS = [1e100, 1e30, 1e20, 1e15, 1e12, 1e9, 1e6, 1e4, 1e3, 300, 100, 30, 10, 3, 1];

/** The functions at their limits or, where that is 0/0 or ∞ − ∞, at the nearest argument found to have a value. */
export function valuesNear(
  functions: Functions,
  which: Int32Array,
  limits: Float64Array,
  others: Float64Array,
): { at: Float64Array; values: Float64Array } {
  const at = limits.map((limit) => (Math.abs(limit) === Infinity ? Math.sign(limit) * FAR : limit));
  const values = functions(which, at).slice();
  let open = [...values.keys()];
  for (const [turn, inset] of INSETS.entries()) {
    open = open.filter((i) => Number.isNaN(values[i]));
    if (open.length === 0) break;
    for (const i of open) {
      const [limit, other] = [limits[i], others[i]];
      const reach = Number.isFinite(other) ? other - limit : Math.sign(other) * (Math.abs(limit) || 1);
      const origin = Number.isFinite(other) ? other : 0;
      at[i] = Number.isFinite(limit) ? limit + inset * reach : origin + Math.sign(limit) * FAR_INSETS[turn];
    }
    const found = functions(
      Int32Array.from(open, (i) => which[i]),
      Float64Array.from(open, (i) => at[i]),
    );
    for (const [k, i] of open.entries()) values[i] = found[k];
  }
  return { at, values };
}

/** Halves a bracket in its orders of magnitude where it spans several, so that 1e-12 is soon found between 0 and 10. */
function middleOf(a: number, b: number, firstSize: number): number {
  if (Math.sign(a) * Math.sign(b) < 0) return 0;
  const near = Math.min(Math.abs(a), Math.abs(b));
  const far = Math.max(Math.abs(a), Math.abs(b));
  const sign = Math.sign(a + b);
  if (near > 0) return far > 4 * near ? sign * Math.sqrt(near) * Math.sqrt(far) : a + (b - a) / 2;
  if (far > 1e20) return sign;
  return sign * Math.max(far * Math.min(0.5, far / (firstSize > 1e20 ? 1 : firstSize)), Number.MIN_VALUE);
}

/** Chandrupatla's method (1997): inverse quadratic interpolation where three points show it safe, and else bisection. */
class Search {
  /** The latest argument, the other end of the bracket, and the end that was dropped. */
  private a: number;
  private b: number;
  private c = NaN;
  private fa: number;
  private fb: number;
  private fc = NaN;
  private readonly firstSize: number;
  private misses = 0;
  next = NaN;
  root?: number;

  constructor({ ends, values }: Bracket) {
    [this.a, this.b] = ends;
    [this.fa, this.fb] = values;
    this.firstSize = Math.max(Math.abs(this.a), Math.abs(this.b));
    this.plan();
  }

  take(value: number): void {
    if (Number.isNaN(value)) {
      // It may be a lone point without a value, as 0 often is.
      this.next += (this.misses === 0 ? 1e-9 : 0.3) * (this.a - this.next);
      if (++this.misses > 8) this.root = NaN;
      return;
    }
    if (value > 0 === this.fa > 0) {
      this.c = this.a;
      this.fc = this.fa;
    } else {
      this.c = this.b;
      this.fc = this.fb;
      this.b = this.a;
      this.fb = this.fa;
    }
    this.a = this.next;
    this.fa = value;
    this.plan();
  }

  private plan(): void {
    const { a, b, c, fa, fb, fc } = this;
    const isA = Math.abs(fa) < Math.abs(fb);
    const best = isA ? a : b;
    const other = isA ? b : a;
    const least = Number.EPSILON * Math.abs(best) + Number.MIN_VALUE;
    if (fa === 0 || fb === 0 || Math.abs(b - a) <= 2 * least) {
      this.root = best;
      return;
    }
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    this.next = middleOf(a, b, this.firstSize);
    if (!(phi * phi < xi && (1 - phi) ** 2 < 1 - xi)) return;
    // The step is taken from the better end, which keeps the digits of a root that is far smaller than the other.
    const [near, far] = isA ? [fa, fb] : [fb, fa];
    const step =
      (other - best) * (near / (far - near)) * (fc / (far - fc)) +
      (c - best) * (near / (fc - near)) * (far / (fc - far));
    const guess = best + Math.sign(other - best) * Math.max(Math.abs(step), least);
    if (guess > Math.min(a, b) && guess < Math.max(a, b)) this.next = guess;
  }
}

/** Narrows all the brackets at once, to the last bit. Gives NaN where a function has no value inside. */
export function solveBrackets(functions: Functions, brackets: readonly Bracket[]): Float64Array {
  const searches = brackets.map((bracket) => new Search(bracket));
  let open = [...searches.keys()];
  for (let step = 0; step < MOST_STEPS; step++) {
    open = open.filter((i) => searches[i].root === undefined);
    if (open.length === 0) break;
    const [which, at] = [new Int32Array(open.length), new Float64Array(open.length)];
    for (let k = 0; k < open.length; k++) {
      which[k] = brackets[open[k]].which;
      at[k] = searches[open[k]].next;
    }
    const values = functions(which, at);
    for (let k = 0; k < open.length; k++) searches[open[k]].take(values[k]);
  }
  return Float64Array.from(searches.map(({ root }) => root ?? NaN));
}
