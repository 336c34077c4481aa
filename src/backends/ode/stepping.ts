/** The stepping loop: it sizes the steps, changes to the stiff method, records the solution and finds where a mode ends. */
import { Assembler, type Body, type Local } from "../wasm/assembler.ts";
import { f64, f64x2, type Integer, i32, v128 } from "../wasm/instructions.ts";
import { defineExplicit, type ExplicitMethod } from "./dormand-prince.ts";
import { defineImplicit, type ImplicitMethod } from "./radau.ts";
import { defineRates, type RateFunctions } from "./rates.ts";
import type { OdeSystem } from "./system.ts";
import { defineTolerance, type ToleranceFunctions } from "./tolerance.ts";
import { type Base, not, plus, type Real, Workspace } from "./workspace.ts";

export const ENDINGS = { running: 0, reached: 1, switched: 2, tooManySteps: 3, stuck: 4 } as const;

/** A stiff step counts as this many explicit ones, which is about what it costs. */
export const STIFF_STEP_COST = 5;
const RESIZING = { safety: 0.9, least: 0.2, most: 6 };
/** From this size on, factoring costs more than the steps that are lost by keeping their length. */
const KEEPS_STEP = { states: 8, between: [0.9, 1.4] };
/**
 * At our tolerance a step that follows the solution has hλ near 0.1. One that stays above 1, with many steps to go,
 * is held back by a part that has long died away.
 */
const STIFF = { product: 1, steps: 10, stepsToGo: 100, testEvery: 8 };
/** The shortest step, as a share of the time. So many of them are taken whatever their error, to get past a corner. */
const SHORTEST = { share: 1e-14, times: 20 };
const BISECTIONS = 64;

export interface Stepping {
  readonly space: Workspace;
  /** Steps on from the header's time, and gives one of the `ENDINGS`. */
  readonly advance: (base: number) => number;
}

export function compileStepping(system: OdeSystem, hasSlopes: boolean): Stepping {
  const assembler = new Assembler();
  const space = new Workspace(system, hasSlopes ? system.sensitivities : 0);
  const common = {
    ...defineRates(assembler, system, space, hasSlopes),
    ...defineTolerance(assembler, space),
  };
  const explicit = defineExplicit(assembler, space, common);
  const implicit = defineImplicit(assembler, system, space, common);
  assembler.define("advance", ["i32"], "i32", (body, [base]) =>
    new Loop(body, base, system, space, { ...common, explicit, implicit }).write(),
  );
  return { space, ...assembler.instantiate<Pick<Stepping, "advance">>() };
}

interface Functions extends RateFunctions, ToleranceFunctions {
  readonly explicit: ExplicitMethod;
  readonly implicit: ImplicitMethod;
}

class Loop {
  private readonly body: Body;
  private readonly base: Base;
  private readonly system: OdeSystem;
  private readonly space: Workspace;
  private readonly call: Functions;
  private readonly time: Local<"f64">;
  /** The step that the error asks for, the one that is tried, where that ends, and the last that was taken. */
  private readonly wanted: Local<"f64">;
  private readonly step: Local<"f64">;
  private readonly stepEnd: Local<"f64">;
  private readonly lastStep: Local<"f64">;
  private readonly ending: Local<"i32">;
  private readonly isStiff: Local<"i32">;
  private readonly stiffSteps: Local<"i32">;
  private readonly taken: Local<"i32">;
  private readonly nextTime: Local<"i32">;

  constructor(body: Body, base: Base, system: OdeSystem, space: Workspace, call: Functions) {
    [this.body, this.base, this.system, this.space, this.call] = [body, base, system, space, call];
    this.time = body.local(this.read("time"));
    this.wanted = body.local(this.read("step"));
    [this.step, this.stepEnd, this.lastStep] = [0, 0, 0].map((value) => body.variable("f64", value));
    [this.ending, this.isStiff, this.stiffSteps] = [ENDINGS.running, 0, 0].map((value) =>
      body.variable("i32", value),
    );
    this.taken = body.variable("i32", 0);
    this.nextTime = body.local(i32.load(base, space.header.nextTime));
  }

  write(): Local<"i32"> {
    const { body, base, space, call, time, step, ending, isStiff } = this;
    const shortSteps = body.variable("i32", 0);
    const [error, stepsLeft] = [body.variable("f64", 0), body.local(this.read("stepsLeft"))];
    body.run(f64.store(base, call.implicit.factoredStep, 0));
    body.run(call.notePeaks(base));
    this.computeRates();
    body.repeatWhile(not(ending), () => {
      this.chooseStep();
      body.when(
        isStiff,
        () => {
          body.set(error, call.implicit.step(base, time, step, this.lastStep));
          body.set(stepsLeft, f64.sub(stepsLeft, STIFF_STEP_COST - 1));
        },
        () => body.set(error, call.explicit.step(base, time, step)),
      );
      body.set(stepsLeft, f64.sub(stepsLeft, 1));
      const isGood = body.local(f64.le(error, 1));
      const isShortest = body.local(i32.and(not(isGood), f64.le(step, f64.mul(2, this.shortestStep()))));
      body.advance(shortSteps, isShortest);
      this.resize(error, isGood);
      body.when(i32.or(isGood, i32.and(isShortest, f64.lt(error, Infinity))), () => this.accept());
      body.when(not(ending), () => {
        body.when(f64.le(stepsLeft, 0), () => body.set(ending, ENDINGS.tooManySteps));
        body.when(i32.lt(SHORTEST.times, shortSteps), () => body.set(ending, ENDINGS.stuck));
      });
    });
    body.run(f64.store(base, space.header.time, time));
    body.run(f64.store(base, space.header.stepsLeft, stepsLeft));
    body.run(i32.store(base, space.header.nextTime, this.nextTime));
    return ending;
  }

  private read(name: keyof Workspace["header"]): ReturnType<typeof f64.load> {
    return f64.load(this.base, this.space.header[name]);
  }

  private shortestStep(): Real {
    return f64.mul(SHORTEST.share, f64.add(this.time, f64.mul(SHORTEST.share, this.read("end"))));
  }

  private hasTimes(): ReturnType<typeof i32.lt> {
    return i32.lt(this.nextTime, i32.load(this.base, this.space.header.lastTime));
  }

  private computeRates(): void {
    const { body, base, space, call } = this;
    body.run(call.rates(base, this.time, plus(base, space.current), plus(base, space.stages[0])));
  }

  private chooseStep(): void {
    const { body, time, stepEnd } = this;
    const length = f64.max(f64.min(this.wanted, this.read("longestStep")), this.shortestStep());
    body.set(stepEnd, f64.min(f64.add(time, length), this.read("end")));
    body.when(i32.and(f64.ne(this.read("stopsAtTimes"), 0), this.hasTimes()), () =>
      body.set(stepEnd, f64.min(stepEnd, f64.load(this.nextTime))),
    );
    body.set(this.step, f64.sub(stepEnd, time));
  }

  private resize(error: Local<"f64">, isGood: Local<"i32">): void {
    const { body, step, wanted, isStiff } = this;
    const factor = body.variable("f64", RESIZING.least);
    body.when(f64.lt(error, Infinity), () => {
      // The stiff estimate goes with the fourth power of the step and the other with the fifth, taken as 16/3.
      const root = body.local(f64.sqrt(f64.sqrt(error)));
      body.when(not(isStiff), () => body.set(root, f64.sqrt(f64.mul(root, f64.sqrt(root)))));
      body.set(factor, f64.max(RESIZING.least, f64.min(RESIZING.most, f64.div(RESIZING.safety, root))));
    });
    if (this.system.states >= KEEPS_STEP.states) {
      const isNearOne = i32.and(f64.le(KEEPS_STEP.between[0], factor), f64.le(factor, KEEPS_STEP.between[1]));
      body.when(i32.and(i32.and(isStiff, isGood), isNearOne), () => body.set(factor, 1));
    }
    // A step that was cut short to end on a given time says nothing against a longer one.
    const resized = body.local(f64.mul(step, factor));
    body.when(f64.lt(1, factor), () => body.set(resized, f64.max(resized, wanted)));
    body.set(wanted, resized);
  }

  private accept(): void {
    const { body, base, space, call, time, step, stepEnd, isStiff, ending } = this;
    const wasStiff = body.local(isStiff);
    body.when(not(wasStiff), () => this.watchForStiffness());
    if (this.system.modes.length > 0)
      body.when(call.hasSwitched(base, stepEnd, plus(base, space.next)), () =>
        body.set(ending, ENDINGS.switched),
      );
    const passesTime = (): Local<"i32"> => {
      const passes = body.variable("i32", 0);
      body.when(this.hasTimes(), () => body.set(passes, f64.le(f64.load(this.nextTime), stepEnd)));
      return passes;
    };
    body.when(
      wasStiff,
      () => body.run(call.implicit.interpolate(base)),
      () =>
        body.when(i32.or(i32.or(isStiff, ending), passesTime()), () =>
          body.run(call.explicit.interpolate(base, step)),
        ),
    );
    body.when(ending, () => this.cutAtSwitch());
    const isDue = passesTime();
    body.repeatWhile(isDue, () => {
      this.record();
      body.set(isDue, passesTime());
    });
    space.combine(body, base, space.current, [[1, space.next]]);
    body.run(call.notePeaks(base));
    body.set(time, stepEnd);
    body.set(this.lastStep, step);
    body.when(
      wasStiff,
      () => this.computeRates(),
      () => space.combine(body, base, space.stages[0], [[1, space.stages[6]]]),
    );
    body.when(i32.and(not(ending), f64.le(this.read("end"), time)), () => body.set(ending, ENDINGS.reached));
  }

  private watchForStiffness(): void {
    const { body, step, stiffSteps } = this;
    const isFarFromEnd = f64.lt(f64.mul(step, STIFF.stepsToGo), f64.sub(this.read("end"), this.time));
    const isDue = i32.or(i32.ne(stiffSteps, 0), not(i32.and(this.taken, STIFF.testEvery - 1)));
    body.advance(this.taken, 1);
    body.when(i32.and(isFarFromEnd, isDue), () => {
      body.when(
        f64.lt(STIFF.product, f64.mul(step, this.call.explicit.stiffness(this.base))),
        () => body.advance(stiffSteps, 1),
        () => body.set(stiffSteps, i32.sub(stiffSteps, i32.ne(stiffSteps, 0))),
      );
      body.set(this.isStiff, i32.le(STIFF.steps, stiffSteps));
    });
  }

  private interpolated(at: Integer, share: Local<"v128">): ReturnType<typeof f64x2.add> {
    const { dense, current } = this.space;
    return [current, ...dense]
      .map((offset) => v128.load(at, offset))
      .reduceRight((sum, term) => f64x2.add(term, f64x2.mul(share, sum)));
  }

  private shareOfStep(when: Real): Local<"v128"> {
    return this.body.local(f64x2.splat(f64.div(f64.sub(when, this.time), this.step)));
  }

  /** Ends the step at the first time at which a mode no longer holds. */
  private cutAtSwitch(): void {
    const { body, base, space, stepEnd } = this;
    const before = body.local(this.time);
    body.loop(0, BISECTIONS, 1, () => {
      const middle = body.local(f64.mul(0.5, f64.add(before, stepEnd)));
      const share = this.shareOfStep(middle);
      space.sweep(body, base, (at) => body.run(v128.store(at, space.scratch, this.interpolated(at, share))));
      body.when(
        this.call.hasSwitched(base, middle, plus(base, space.scratch)),
        () => {
          body.set(stepEnd, middle);
          space.combine(body, base, space.next, [[1, space.scratch]]);
        },
        () => body.set(before, middle),
      );
    });
  }

  private record(): void {
    const { body, base, space } = this;
    const share = this.shareOfStep(f64.load(this.nextTime));
    const target = body.local(i32.load(base, space.header.target));
    body.loop(plus(base, space.kept), i32.load(base, space.header.keptEnd), 4, (kept) => {
      const row = body.local(i32.add(base, i32.load(kept)));
      body.loop(row, plus(row, space.rowBytes), 16, (at) => {
        body.run(v128.store(target, 0, this.interpolated(at, share)));
        body.advance(target, 16);
      });
    });
    body.run(i32.store(base, space.header.target, target));
    body.advance(this.nextTime, 8);
  }
}
