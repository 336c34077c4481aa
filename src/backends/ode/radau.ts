/**
 * The stiff method: Radau IIA of order 5, after Hairer and Wanner, Solving Ordinary Differential Equations II, IV.8.
 * The sensitivities join the same Newton iteration, with the Jacobian of the states alone (Maly and Petzold 1996).
 * The complex system is solved as a real one of twice the size.
 */
import type { Assembler, Body } from "../wasm/assembler.ts";
import { f64, i32, type Operator, v128 } from "../wasm/instructions.ts";
import { defineElimination } from "./gauss.ts";
import type { RateFunctions } from "./rates.ts";
import type { OdeSystem } from "./system.ts";
import type { ToleranceFunctions } from "./tolerance.ts";
import { type Base, not, plus, type Real, type Workspace } from "./workspace.ts";

const ROOT6 = Math.sqrt(6);
const NODES = [(4 - ROOT6) / 10, (4 + ROOT6) / 10, 1];
const ERROR = [(-13 - 7 * ROOT6) / 3, (-13 + 7 * ROOT6) / 3, -1 / 3];
/** The eigenvalues of the inverse of the tableau are γ and α ± iβ, and `T` holds the eigenvectors. */
const GAMMA = 3 + 3 ** (2 / 3) - 3 ** (1 / 3);
const ALPHA = 3 + (3 ** (1 / 3) - 3 ** (2 / 3)) / 2;
const BETA = (3 ** (5 / 6) + 3 ** (7 / 6)) / 2;
const T = [
  [0.09443876248897524, -0.1412552950209542, 0.03002919410514742],
  [0.2502131229653333, 0.20412935229379994, -0.3829421127572619],
  [1, 1, 0],
];
const T_INVERSE = [
  [4.178718591551904, 0.32768282076106237, 0.5233764454994495],
  [-4.178718591551904, -0.32768282076106237, 0.47662355450055044],
  [0.5028726349457868, -2.571926949855605, 0.5960392048282249],
];
/** The collocation polynomial. */
const INTERPOLANT = [
  [(13 + 7 * ROOT6) / 3, (13 - 7 * ROOT6) / 3, 1 / 3],
  [(-23 - 22 * ROOT6) / 3, (-23 + 22 * ROOT6) / 3, -8 / 3],
  [10 / 3 + 5 * ROOT6, 10 / 3 - 5 * ROOT6, 10 / 3],
];

/** The estimate is of order 3 and the method of order 5, so the estimate may be this many tolerances. */
const ALLOWED_ESTIMATE = 20;
/** A slow iteration has the matrices factored anew, and a failed one counts as the error that halves the step. */
const NEWTON = { tolerance: 0.3, most: 7, slow: 4, errorOfFailure: 16 };
/** The factors serve for a step that differs by less than this share from their own. */
const SAME_STEP = 1e-3;

export interface ImplicitMethod {
  /**
   * (base, time, step, last step), with the rates there in the first stage and the last step's interpolant at hand.
   * Sets the next solution, and gives its error in tolerances.
   */
  readonly step: Operator<readonly ["i32", "f64", "f64", "f64"], "f64">;
  readonly interpolate: Operator<readonly ["i32"], "void">;
  /** Where it keeps the step that its matrices were factored for. Zero has them factored anew. */
  readonly factoredStep: number;
}

export function defineImplicit(
  assembler: Assembler,
  system: OdeSystem,
  space: Workspace,
  { rates, jacobian, weigh }: RateFunctions & ToleranceFunctions,
): ImplicitMethod {
  const { current, next, scratch, stages, dense, states } = space;
  const [stageRates, changes] = [stages.slice(1, 4), stages.slice(4)];
  const [transformed, corrections] = [space.solutions(3), space.solutions(3)];
  const entries = space.reserve(8 * system.jacobian.length);
  const factoredStep = space.reserve(8);
  const [real, complex] = [states, 2 * states].map((size) => defineElimination(assembler, space, size));
  const mixed = (factors: readonly Real[], sources: readonly number[]): [Real, number][] =>
    factors.map((one, at) => [one, sources[at]]);

  /** γ/h − J, and [α/h − J, β/h; −β/h, α/h − J]. */
  const refactor = assembler.define(undefined, ["i32", "f64", "f64"], "void", (body, [base, time, step]) => {
    body.run(jacobian(base, time, plus(base, current), plus(base, entries)));
    for (const { matrix, size, pitch } of [real, complex])
      body.loop(base, plus(base, size * pitch), 16, (at) => body.run(v128.store(at, matrix, 0)));
    const addTo = ({ matrix, pitch }: typeof real, row: number, column: number, value: Real): void => {
      const offset = matrix + row * pitch + 8 * column;
      body.run(f64.store(base, offset, f64.add(f64.load(base, offset), value)));
    };
    const [gamma, alpha, beta] = [GAMMA, ALPHA, BETA].map((value) => body.local(f64.div(value, step)));
    for (let i = 0; i < states; i++) {
      addTo(real, i, i, gamma);
      addTo(complex, i, i, alpha);
      addTo(complex, states + i, states + i, alpha);
      addTo(complex, i, states + i, beta);
      addTo(complex, states + i, i, f64.neg(beta));
    }
    for (const [at, { row, column }] of system.jacobian.entries()) {
      const entry = f64.neg(f64.load(base, entries + 8 * at));
      addTo(real, row, column, entry);
      addTo(complex, row, column, entry);
      addTo(complex, states + row, states + column, entry);
    }
    for (const one of [real, complex]) body.run(one.factor(base));
    body.run(f64.store(base, factoredStep, step));
  });

  /** The changes at the nodes, from the last step's interpolant carried on. */
  function predict(body: Body, base: Base, ratio: Real): void {
    for (const [stage, node] of NODES.entries()) {
      const share = body.local(f64.add(1, f64.mul(ratio, node)));
      const powers = [share];
      while (powers.length < dense.length) powers.push(body.local(f64.mul(powers[powers.length - 1], share)));
      space.combine(
        body,
        base,
        changes[stage],
        mixed(
          powers.map((power) => f64.sub(power, 1)),
          dense,
        ),
      );
    }
    for (const [stage, factors] of T_INVERSE.entries())
      space.combine(body, base, transformed[stage], mixed(factors, changes));
  }

  /** One Newton iteration. Gives the size of its correction. */
  const correct = assembler.define(undefined, ["i32", "f64", "f64"], "f64", (body, [base, time, step]) => {
    for (const [stage, node] of NODES.entries()) {
      space.combine(body, base, scratch, [
        [1, current],
        [1, changes[stage]],
      ]);
      body.run(
        rates(base, f64.add(time, f64.mul(step, node)), plus(base, scratch), plus(base, stageRates[stage])),
      );
    }
    const eigenvalues = [
      [GAMMA, 0, 0],
      [0, ALPHA, BETA],
      [0, -BETA, ALPHA],
    ];
    for (const [stage, row] of eigenvalues.entries()) {
      const ofChanges = mixed(
        row.map((value) => value && f64.div(-value, step)),
        transformed,
      );
      space.combine(body, base, corrections[stage], [...mixed(T_INVERSE[stage], stageRates), ...ofChanges]);
    }
    body.run(real.solve(base, plus(base, corrections[0])));
    body.run(complex.solve(base, plus(base, corrections[1])));
    for (const [stage, one] of transformed.entries())
      space.combine(body, base, one, [
        [1, one],
        [1, corrections[stage]],
      ]);
    for (const [stage, factors] of T.entries())
      space.combine(body, base, changes[stage], mixed(factors, transformed));
    space.combine(body, base, next, [
      [1, current],
      [1, changes[2]],
    ]);
    body.run(weigh(base));
    return space.norm(body, base, corrections);
  });

  const step = assembler.define(
    undefined,
    ["i32", "f64", "f64", "f64"],
    "f64",
    (body, [base, time, size, lastSize]) => {
      const mismatch = f64.abs(f64.sub(f64.div(f64.load(base, factoredStep), size), 1));
      body.when(f64.lt(SAME_STEP, mismatch), () => body.run(refactor(base, time, size)));
      predict(body, base, body.local(f64.div(size, lastSize)));
      const [iterations, isDone, mayConverge] = [0, 0, 1].map((value) => body.variable("i32", value));
      const earlier = body.variable("f64", Infinity);
      body.repeatWhile(i32.and(mayConverge, not(isDone)), () => {
        const correction = body.local(correct(base, time, size));
        const rate = body.local(f64.div(correction, earlier));
        body.advance(iterations, 1);
        // What remains after this correction is a geometric series.
        const remainsLittle = f64.lt(f64.mul(rate, correction), f64.mul(NEWTON.tolerance, f64.sub(1, rate)));
        body.set(
          isDone,
          i32.or(f64.lt(correction, NEWTON.tolerance), i32.and(i32.lt(1, iterations), remainsLittle)),
        );
        // The sensitivities follow the states one iteration late.
        body.set(
          mayConverge,
          i32.and(i32.lt(iterations, NEWTON.most), i32.or(f64.lt(rate, 1), i32.lt(iterations, 3))),
        );
        body.set(earlier, correction);
      });
      body.when(i32.or(not(isDone), i32.le(NEWTON.slow, iterations)), () =>
        body.run(f64.store(base, factoredStep, 0)),
      );
      const error = body.variable("f64", NEWTON.errorOfFailure);
      body.when(isDone, () => {
        space.combine(body, base, scratch, [
          [1, stages[0]],
          ...mixed(
            ERROR.map((value) => f64.div(value, size)),
            changes,
          ),
        ]);
        body.run(real.solve(base, plus(base, scratch)));
        body.set(error, f64.div(space.norm(body, base, [scratch]), ALLOWED_ESTIMATE));
      });
      return error;
    },
  );
  const interpolate = assembler.define(undefined, ["i32"], "void", (body, [base]) => {
    for (const [power, factors] of INTERPOLANT.entries())
      space.combine(body, base, dense[power], mixed(factors, changes));
    space.sweep(body, base, (at) => body.run(v128.store(at, dense[3], 0)));
  });
  return { step, interpolate, factoredStep };
}
