/** The explicit method: Dormand and Prince's pair of orders 5 and 4 (1980), with Shampine's interpolant (1986). */
import type { Assembler } from "../wasm/assembler.ts";
import { f64, type Operator } from "../wasm/instructions.ts";
import type { RateFunctions } from "./rates.ts";
import type { ToleranceFunctions } from "./tolerance.ts";
import { plus, type Real, type Workspace } from "./workspace.ts";

const NODES = [1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const TABLEAU = [
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR = [-71 / 57600, 0, 71 / 16695, -71 / 1920, 17253 / 339200, -22 / 525, 1 / 40];
const INTERPOLANT = [
  [1],
  [
    -8048581381 / 2820520608,
    0,
    131558114200 / 32700410799,
    -1754552775 / 470086768,
    127303824393 / 49829197408,
    -282668133 / 205662961,
    40617522 / 29380423,
  ],
  [
    8663915743 / 2820520608,
    0,
    -68118460800 / 10900136933,
    14199869525 / 1410260304,
    -318862633887 / 49829197408,
    2019193451 / 616988883,
    -110615467 / 29380423,
  ],
  [
    -12715105075 / 11282082432,
    0,
    87487479700 / 32700410799,
    -10690763975 / 1880347072,
    701980252875 / 199316789632,
    -1453857185 / 822651844,
    69997945 / 29380423,
  ],
];

export interface ExplicitMethod {
  /** (base, time, step), with the rates there in the first stage. Sets the next solution, and gives its error in tolerances. */
  readonly step: Operator<readonly ["i32", "f64", "f64"], "f64">;
  /** (base, step). Sets the interpolant of that step. */
  readonly interpolate: Operator<readonly ["i32", "f64"], "void">;
  /** (base). The size of the Jacobian's greatest eigenvalue, from the last two stages, which share their time. */
  readonly stiffness: Operator<readonly ["i32"], "f64">;
}

export function defineExplicit(
  assembler: Assembler,
  space: Workspace,
  { rates, weigh }: RateFunctions & ToleranceFunctions,
): ExplicitMethod {
  const { current, next, scratch, stages, dense } = space;
  const ofStages = (step: Real, factors: readonly number[]): [Real, number][] =>
    factors.map((factor, stage) => [factor && f64.mul(step, factor), stages[stage]]);
  return {
    step: assembler.define(undefined, ["i32", "f64", "f64"], "f64", (body, [base, time, step]) => {
      for (const [stage, factors] of TABLEAU.entries()) {
        const point = stage === TABLEAU.length - 1 ? next : scratch;
        space.combine(body, base, point, [...ofStages(step, factors), [1, current]]);
        body.run(
          rates(
            base,
            f64.add(time, f64.mul(step, NODES[stage])),
            plus(base, point),
            plus(base, stages[stage + 1]),
          ),
        );
      }
      body.run(weigh(base));
      space.combine(body, base, dense[0], ofStages(step, ERROR));
      return space.norm(body, base, [dense[0]]);
    }),
    interpolate: assembler.define(undefined, ["i32", "f64"], "void", (body, [base, step]) => {
      for (const [power, factors] of INTERPOLANT.entries())
        space.combine(body, base, dense[power], ofStages(step, factors));
    }),
    stiffness: assembler.define(undefined, ["i32"], "f64", (body, [base]) => {
      space.combine(body, base, scratch, [
        [1, next],
        [-1, scratch],
      ]);
      const distance = space.norm(body, base, [scratch]);
      space.combine(body, base, scratch, [
        [1, stages[6]],
        [-1, stages[5]],
      ]);
      return f64.div(space.norm(body, base, [scratch]), distance);
    }),
  };
}
