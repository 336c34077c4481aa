import { logGamma } from "./gamma.ts";

/** The finaliser of MurmurHash3: every bit of the input reaches every bit of the output. */
function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

const rotate = (bits: number, by: number): number => (bits << by) | (bits >>> (32 - by));

/**
 * Seeded random numbers (xoshiro128**). Each `stream` of a seed is independent of the others, so work that is
 * spread over threads gives the same result however it is divided.
 */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number, stream: number = 0) {
    const base = mix(seed) ^ mix(Math.floor(seed / 2 ** 32) + 1);
    for (let k = 1; k <= 4; k++)
      this.state[k - 1] = mix(mix(base + Math.imul(k, 0x9e3779b9)) + mix(stream + k));
  }

  private bits(): number {
    const { state } = this;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result >>> 0;
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    return ((this.bits() >>> 6) * 2 ** 26 + (this.bits() >>> 6) + 0.5) / 2 ** 52;
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** By multiplying uniforms for a small mean, and by Hörmann's transformed rejection otherwise. */
  poisson(mean: number): number {
    if (!(mean >= 0 && mean < Infinity)) return NaN;
    if (mean < 10) {
      let count = 0;
      for (let product = this.uniform(); product > Math.exp(-mean); product *= this.uniform()) count++;
      return count;
    }
    const b = 0.931 + 2.53 * Math.sqrt(mean);
    const a = -0.059 + 0.02483 * b;
    for (;;) {
      const u = this.uniform() - 0.5;
      const v = this.uniform();
      const edge = 0.5 - Math.abs(u);
      const count = Math.floor(((2 * a) / edge + b) * u + mean + 0.43);
      if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return count;
      if (count < 0 || (edge < 0.013 && v > edge)) continue;
      const envelope = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b);
      if (Math.log(envelope) <= count * Math.log(mean) - mean - logGamma(count + 1)) return count;
    }
  }
}
