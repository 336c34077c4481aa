import { clamp } from "./vector.ts";

export interface Probe {
  readonly at: number;
  readonly value: number;
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;

/**
 * Narrows three probes, the middle one lowest, to a local minimum within `tolerance`. It takes the vertex of their
 * parabola, and a golden section where that would not shrink the bracket.
 */
export async function refineMinimum(
  f: (at: number) => number | Promise<number>,
  bracket: readonly [Probe, Probe, Probe],
  tolerance: number,
): Promise<Probe> {
  let [left, best, right] = bracket;
  for (let step = 0; step < 30 && right.at - left.at > 2 * tolerance; step++) {
    const [a, b] = [best.at - left.at, right.at - best.at];
    const [rise, climb] = [left.value - best.value, right.value - best.value];
    let offset = (b * b * rise - a * a * climb) / (2 * (b * rise + a * climb));
    if (Math.abs(offset) < tolerance && step > 0) break;
    if (!(Math.abs(offset) >= tolerance) || step % 3 === 2) offset = b > a ? GOLDEN * b : -GOLDEN * a;
    const probe = { at: best.at + offset, value: await f(best.at + offset) };
    if (probe.value < best.value)
      [left, best, right] = offset > 0 ? [best, probe, right] : [left, probe, best];
    else if (offset > 0) right = probe;
    else left = probe;
  }
  return best;
}

/** Walks downhill from `from` in steps of `stride`, within [low, high], and refines the first minimum. */
export async function descendLine(
  f: (at: number) => number | Promise<number>,
  from: number,
  stride: number,
  [low, high]: readonly [number, number],
  tolerance: number,
): Promise<Probe> {
  const probe = async (at: number): Promise<Probe> => {
    const inside = clamp(at, low, high);
    return { at: inside, value: await f(inside) };
  };
  let best = await probe(from);
  let [left, right] = [await probe(from - stride), await probe(from + stride)];
  while (left.value < best.value && left.at < best.at)
    [left, best, right] = [await probe(left.at - stride), left, best];
  while (right.value < best.value && right.at > best.at)
    [left, best, right] = [best, right, await probe(right.at + stride)];
  return left.at < best.at && best.at < right.at ? refineMinimum(f, [left, best, right], tolerance) : best;
}
