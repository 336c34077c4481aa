/**
 * One Levenberg-Marquardt iteration as a straight-line program.
 * It is the plain method, on the normal equations. Whatever it cannot finish is left to the general solver.
 */
import { Cache } from "../../base/cache.ts";
import { Graph } from "../../formula/graph.ts";
import type { Node, Operand } from "../../formula/node.ts";
import { compile, type Program } from "../../formula/program.ts";
import { stateLayout, trianglePairs } from "./batch.ts";

export interface Precision {
  /** A fit has converged when the Gauss-Newton step would gain no more than this share of the cost. */
  readonly tolerance: number;
  /** The relative rounding of a residual. */
  readonly epsilon: number;
}

/** The last step is taken without another pass, so the answer is far closer than this suggests. */
export const DOUBLE: Precision = { tolerance: 1e-12, epsilon: 1e-14 };

/** Solves (JᵀJ + damping·diag)p = −Jᵀr by LDLᵀ. `gain` is the fall of the cost that the step predicts. */
function solveDamped(
  g: Graph,
  gram: readonly Node[],
  free: number,
  damping: Operand,
): { step: Node[]; gain: Node } {
  const matrix: Node[][] = Array.from({ length: free + 1 }, () => []);
  trianglePairs(free + 1).forEach(([i, j], at) => {
    matrix[i][j] = i === j ? g.mul(gram[at], g.add(1, damping)) : gram[at];
  });
  const multiples: Node[][] = [];
  let gain = g.constant(0);
  for (let i = 0; i < free; i++) {
    const inverse = g.div(1, matrix[i][i]);
    multiples.push(matrix[i].map((entry) => g.mul(entry, inverse)));
    // A pivot that rounding has made negative must not pass for a small gain.
    gain = g.add(gain, g.apply("abs", g.mul(multiples[i][free], matrix[i][free])));
    for (let k = i + 1; k < free; k++)
      for (let j = k; j <= free; j++)
        matrix[k][j] = g.sub(matrix[k][j], g.mul(multiples[i][k], matrix[i][j]));
  }
  const step: Node[] = [];
  for (let i = free - 1; i >= 0; i--) {
    step[i] = g.neg(multiples[i][free]);
    for (let j = i + 1; j < free; j++) step[i] = g.sub(step[i], g.mul(multiples[i][j], step[j]));
  }
  return { step, gain };
}

const programs = new Cache<Program>(24);

/**
 * Its inputs are the state and then the Gram matrix at the state's trial point; its parameters are the lower and
 * then the upper bounds. Its outputs are the next state.
 */
export function stepProgram(free: number, { tolerance, epsilon }: Precision): Program {
  return programs.get(`${free} ${tolerance}`, () => {
    const layout = stateLayout(free);
    const g = new Graph();
    const names = (prefix: string, count: number): string[] =>
      Array.from({ length: count }, (_, i) => prefix + i);
    const [inputNames, boundNames] = [names("s", layout.size + layout.gramSize), names("b", 2 * free)];
    const [inputs, bounds] = [
      inputNames.map((name) => g.input(name)),
      boundNames.map((name) => g.parameter(name)),
    ];
    const part = (from: number, count: number): Node[] => inputs.slice(from, from + count);
    const [tried, fresh, kept] = [
      part(layout.trial, free),
      part(layout.size, layout.gramSize),
      part(layout.gram, layout.gramSize),
    ];
    const [damping, passes] = [inputs[layout.damping], inputs[layout.passes]];
    const last = layout.gramSize - 1;

    const inside = (point: readonly Node[]): Node =>
      point.reduce(
        (all, value, i) =>
          g.mul(all, g.mul(g.apply("le", bounds[i], value), g.apply("le", value, bounds[free + i]))),
        g.constant(1),
      );
    const isFirst = g.apply("eq", passes, 0);
    const better = g.apply("max", isFirst, g.mul(inside(tried), g.apply("le", fresh[last], kept[last])));
    const point = part(layout.point, free).map((value, i) => g.where(better, tried[i], value));
    const gram = kept.map((value, at) => g.where(better, fresh[at], value));
    const nextDamping = g.where(
      isFirst,
      1e-4,
      g.where(better, g.mul(damping, 0.05), g.apply("max", g.mul(damping, 10), 1e-2)),
    );

    const newton = solveDamped(g, gram, free, 0);
    const diagonals = trianglePairs(free + 1).flatMap(([i, j], at) =>
      i === j && i < free ? [g.mul(gram[at], g.mul(point[i], point[i]))] : [],
    );
    const rounding = g.mul(
      epsilon ** 2,
      diagonals.reduce((sum, term) => g.add(sum, term)),
    );
    const answer = point.map((value, i) => g.add(value, newton.step[i]));
    const done = g.mul(
      inside(answer),
      g.apply("le", newton.gain, g.add(g.mul(tolerance, gram[last]), rounding)),
    );
    const { step } = solveDamped(g, gram, free, nextDamping);
    const trial = point.map((value, i) => g.where(done, answer[i], g.add(value, step[i])));
    return compile(
      [...point, ...trial, ...gram, nextDamping, g.add(passes, 1), done, newton.gain],
      boundNames,
      inputNames,
    );
  });
}
