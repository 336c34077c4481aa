import type { Node } from "../formula/node.ts";
import { OPERATIONS } from "../formula/operations.ts";
import type { Random } from "../numerics/random.ts";
import { type Anatomy, integerPower, operationOf, type SignedTerm, termsOf } from "./anatomy.ts";
import { logUniform, type Terrain } from "./terrain.ts";

/** The values of a model's parameters while they are being drawn. */
export interface Assignment {
  get(parameter: Node): number | undefined;
  /** May store another value, to keep within bounds. */
  set(parameter: Node, value: number): void;
  /** Told of a parameter that is an angle, and means the same after a full turn. */
  markPhase(parameter: Node): void;
}

/** What a node should be like. */
interface Wish {
  /** Where a difference such as x − x₀ should vanish, and where sizes are measured. */
  readonly row: number;
  readonly other: number;
  /** The value at `other` or, with `rise`, its change from `row`. NaN when any size will do. */
  readonly size: number;
  readonly rise: boolean;
  /** The sign of `size` matters. Otherwise positive parameters are preferred. */
  readonly signed: boolean;
  /** A sum should vanish at `row`, like a peak's argument, and not stay clear of zero, like a denominator. */
  readonly centred: boolean;
  readonly periodic: boolean;
}

/** Every wish is a copy of this one, because V8 copies objects of one shape many times faster. */
const PLAIN: Wish = {
  row: 0,
  other: 0,
  size: NaN,
  rise: false,
  signed: false,
  centred: false,
  periodic: false,
};

/**
 * Draws the unset nonlinear parameters of any model, on the scales of the data, by evaluating it backwards.
 * The argument of an exponential should change by about 1 between two rows, a sine should turn at a frequency of
 * the spectrum, the terms of a sum should be comparable, and x − x₀ should vanish where something happens.
 * Such wishes pass down the graph, inverted through products and powers, until they reach a parameter.
 * No rule has a unit in it, so the draws scale with the data.
 */
export function drawParameters(anatomy: Anatomy, terrain: Terrain, values: Assignment, random: Random): void {
  new Drawing(anatomy, terrain, values, random).run();
}

class Drawing {
  private readonly anatomy: Anatomy;
  private readonly terrain: Terrain;
  private readonly values: Assignment;
  private readonly random: Random;

  constructor(anatomy: Anatomy, terrain: Terrain, values: Assignment, random: Random) {
    this.anatomy = anatomy;
    this.terrain = terrain;
    this.values = values;
    this.random = random;
  }

  run(): void {
    const { root, tractable } = this.anatomy;
    const places = this.places();
    if (tractable) this.grant(root, { ...places, size: this.terrain.y[places.other], signed: true });
    for (const parameter of this.anatomy.parametersOf(root)) this.at(parameter, 0);
  }

  private places(): Wish {
    const row = this.terrain.anchor(this.random);
    return { ...PLAIN, row, other: this.terrain.neighbour(this.random, row), size: NaN };
  }

  private chance(probability: number): boolean {
    return this.random.uniform() < probability;
  }

  private about(size: number, spread: number): number {
    return size * logUniform(this.random, 1 / spread, spread);
  }

  private isOpen(node: Node): boolean {
    return this.anatomy.parametersOf(node).some((parameter) => this.values.get(parameter) === undefined);
  }

  /** Whether an unset parameter can make the node larger or smaller as a whole. */
  private isScalable(node: Node): boolean {
    if (!this.isOpen(node)) return false;
    if (!this.anatomy.varies(node)) return true;
    const op = operationOf(node);
    if (op === "mul" || op === "div") return [...new Set(node.args)].some((arg) => this.isScalable(arg));
    if (op === "add" || op === "sub")
      return node.args.every((arg) => !this.anatomy.varies(arg) || this.isScalable(arg));
    return (op === "neg" || op === "abs" || op === "sqrt" || op === "pow") && this.isScalable(node.args[0]);
  }

  /** A node's value in a row. A parameter that no wish has reached becomes a number near 1. */
  private at(node: Node, row: number): number {
    if (node.kind === "constant") return node.value;
    if (node.kind === "input") return this.terrain.x[Number(node.name.slice(1)) - 1][row];
    if (node.kind === "operation") {
      const [first, second, third] = node.args;
      const a = this.at(first, row);
      const b = second === undefined || second === first ? a : this.at(second, row);
      return OPERATIONS[node.op].real(a, b, third === undefined ? a : this.at(third, row));
    }
    if (this.values.get(node) === undefined)
      this.setParameter(node, { ...PLAIN, row, other: row, size: this.about(0.7, 5) });
    return this.values.get(node) as number;
  }

  private setParameter(parameter: Node, { size, signed }: Wish): void {
    if (!Number.isFinite(size) || (size === 0 && !signed)) return;
    this.values.set(parameter, signed ? size : Math.abs(size) * (this.chance(0.75) ? 1 : -1));
  }

  private grant(node: Node, wish: Wish): void {
    if (!this.isOpen(node)) return;
    const [a, b] = node.args;
    const op = operationOf(node);
    if (op === undefined) this.setParameter(node, wish);
    else if (this.anatomy.hasLinear(node)) this.grantAroundLinear(node, wish);
    else if (op === "add" || op === "sub") this.grantSum(termsOf(node), wish);
    else if (op === "neg") this.grant(a, { ...wish, size: -wish.size });
    else if (op === "mul" || op === "div") this.grantProduct(node, wish);
    else if (op === "abs") this.grant(a, { ...wish, signed: false, centred: true });
    else if (op === "sqrt") this.grantPower(a, 0.5, wish);
    else if (op === "pow") this.grantGeneralPower(a, b, wish);
    else if (op === "sin" || op === "cos" || op === "tan") this.grantAngle(a);
    else if (op === "lt" || op === "le" || op === "eq") this.grantCrossing(a, b);
    else if (op === "min" || op === "max" || op === "where") this.grantChoice(node, wish);
    else if (op === "exp") this.grantExponent(a, 1, wish);
    else if (op === "log" || op === "log1p")
      this.grant(a, { ...this.places(), size: this.about(1, 3), signed: true });
    else for (const arg of node.args) this.grantExponent(arg, 1, { ...wish, size: NaN });
  }

  /** A linear parameter will take up any size, so only terms without one keep the wish. */
  private grantAroundLinear(node: Node, wish: Wish): void {
    const op = operationOf(node);
    for (const arg of node.args) this.grant(arg, op === "mul" || op === "div" ? this.places() : wish);
  }

  private grantChoice(node: Node, wish: Wish): void {
    const [a, b] = node.args;
    const isThreshold = node.args.length === 2 && (Number.isNaN(wish.size) || this.chance(0.5));
    if (isThreshold) this.grantCrossing(a, b);
    else for (const arg of node.args) this.grant(arg, wish);
  }

  private grantCrossing(a: Node, b: Node): void {
    this.grantSum([...termsOf(a), ...termsOf(b, -1)], { ...this.places(), centred: true });
  }

  /** The argument of exp(`rate`·u), and of any other function that does its work between about −1 and 1. */
  private grantExponent(argument: Node, rate: number, wish: Wish): void {
    const size = this.about(this.chance(0.15) ? 0.1 : 1, 3) / rate;
    if (this.anatomy.varies(argument))
      this.grant(argument, { ...this.places(), size, rise: true, centred: true });
    else if (Number.isNaN(wish.size)) this.grant(argument, { ...wish, size, signed: false });
    else this.grant(argument, { ...wish, size: Math.log(Math.abs(wish.size)) / rate, signed: true });
  }

  private grantAngle(angle: Node): void {
    const places = this.places();
    const { x, count } = this.terrain;
    const turns =
      x.length === 1
        ? this.terrain.frequency(this.random) * (x[0][places.other] - x[0][places.row])
        : logUniform(this.random, 0.02, Math.sqrt(count) / 4);
    if (this.anatomy.varies(angle))
      this.grant(angle, { ...places, size: 2 * Math.PI * turns, rise: true, centred: true, periodic: true });
    else this.grantPhase({ node: angle, sign: 1 }, places);
  }

  private grantPhase({ node }: SignedTerm, wish: Wish): void {
    if (node.kind === "parameter") this.values.markPhase(node);
    this.grant(node, {
      ...PLAIN,
      row: wish.row,
      other: wish.other,
      size: Math.PI * (2 * this.random.uniform() - 1),
      signed: true,
    });
  }

  private grantGeneralPower(base: Node, exponent: Node, wish: Wish): void {
    if (base.kind === "constant") this.grantExponent(exponent, Math.log(Math.abs(base.value)), wish);
    else if (this.anatomy.varies(exponent)) {
      const rise = this.at(exponent, wish.other) - this.at(exponent, wish.row);
      this.grant(base, {
        ...wish,
        size: Math.exp((this.chance(0.5) ? 1 : -1) / this.about(rise, 3)),
        rise: false,
        signed: true,
      });
    } else {
      this.grant(exponent, { ...PLAIN, row: wish.row, other: wish.other, size: this.about(1.2, 3) });
      const size = Number.isNaN(wish.size) && this.anatomy.varies(base) ? 1 : wish.size;
      this.grantPower(base, this.at(exponent, 0), { ...wish, size });
    }
  }

  private grantPower(base: Node, exponent: number, { row, other, size }: Wish): void {
    const whole = Number.isInteger(exponent);
    this.grant(base, {
      ...PLAIN,
      row,
      other,
      size: Math.abs(size) ** (1 / exponent),
      centred: whole,
      signed: !whole || !this.anatomy.varies(base),
    });
  }

  /** One factor, preferably a constant one, takes up the size. The other is drawn first. */
  private grantProduct(node: Node, wish: Wish): void {
    const { base, exponent } = integerPower(node);
    if (exponent > 1) {
      this.grantPower(base, exponent, wish);
      return;
    }
    const ranks = node.args.map((arg) => (this.isScalable(arg) ? (this.anatomy.varies(arg) ? 1 : 2) : 0));
    const carrier = ranks[0] === ranks[1] ? this.random.below(2) : Number(ranks[1] > ranks[0]);
    const inverted = (position: number): boolean => position === 1 && operationOf(node) === "div";
    const wishFor = (position: number, size: number): Wish => ({
      ...wish,
      size,
      periodic: false,
      centred: wish.centred && !inverted(position),
    });
    const partner = node.args[1 - carrier];
    this.grant(partner, wishFor(1 - carrier, NaN));
    if (Number.isNaN(wish.size)) {
      this.grant(node.args[carrier], wishFor(carrier, NaN));
      return;
    }
    const factor = (row: number): number => this.at(partner, row) ** (inverted(1 - carrier) ? -1 : 1);
    const partnerRises = wish.rise && !this.anatomy.varies(node.args[carrier]);
    const size = wish.size / (factor(wish.other) - (partnerRises ? factor(wish.row) : 0));
    const rise = wish.rise && !partnerRises && !inverted(carrier);
    this.grant(node.args[carrier], {
      ...wishFor(carrier, inverted(carrier) ? 1 / size : size),
      rise,
      periodic: wish.periodic && rise,
    });
  }

  private grantSum(terms: readonly SignedTerm[], wish: Wish): void {
    const { row, other } = wish;
    const total = (some: readonly SignedTerm[], at: number): number =>
      some.reduce((sum, { node, sign }) => sum + sign * this.at(node, at), 0);
    const given = terms.filter(({ node }) => !this.isScalable(node));
    for (const { node } of given)
      this.grant(node, { ...PLAIN, row, other, size: NaN, centred: wish.centred });
    const known = Math.abs(total(given, other));
    const scalable = terms.filter((term) => !given.includes(term));
    const sloping = scalable.filter(({ node }) => this.anatomy.varies(node));
    const [offset, ...further] = scalable.filter((term) => !sloping.includes(term));
    const comparable = (): Wish => ({
      ...PLAIN,
      row,
      other,
      size: known > 0 ? this.about(known, 6) : this.about(wish.size, 3),
    });

    for (const { node } of sloping)
      this.grant(
        node,
        wish.rise ? { ...wish, size: this.about(wish.size, sloping.length ** 2) } : comparable(),
      );
    for (const { node } of further) this.grant(node, comparable());
    if (offset === undefined) return;
    const rest = terms.filter((term) => term !== offset);
    const place = (level: number): void =>
      this.grant(offset.node, { ...PLAIN, row, other, size: offset.sign * level, signed: true });
    if (!rest.some(({ node }) => this.anatomy.varies(node))) this.grant(offset.node, comparable());
    else if (wish.periodic) this.grantPhase(offset, wish);
    else if (this.chance(wish.centred ? 0.85 : 0.1))
      place(0.3 * this.random.normal() * this.stepAt(rest, row, total) - total(rest, row));
    else if (this.chance(0.65))
      this.grant(offset.node, { ...PLAIN, row, other, size: this.about(total(rest, other), 6) });
    else {
      // Just outside the data, where a pole or a branch point can lie.
      const [near, far] = (this.chance(0.5) ? [0, this.terrain.count - 1] : [this.terrain.count - 1, 0]).map(
        (at) => total(rest, at),
      );
      place(this.about(0.3 * (far - near), 20) - near);
    }
  }

  /** The change of a sum from one row to the next: centres fall between rows, since a model may be singular on one. */
  private stepAt(
    terms: readonly SignedTerm[],
    row: number,
    total: (some: readonly SignedTerm[], at: number) => number,
  ): number {
    return total(terms, row === 0 ? Math.min(1, this.terrain.count - 1) : row - 1) - total(terms, row);
  }
}
