/** Runs many descents at once in f32; see shaders/descent-common.wgsl. */
import { checkpoint } from "../../base/control.ts";
import { clamp } from "../../numerics/vector.ts";
import { packNumbers, scalesOf, toSingle } from "./descent-data.ts";
import type { Descents, Ends } from "./descent-job.ts";
import { PART_ROWS, STEP_SHADER, sumsShader } from "./descent-shaders.ts";
import { type Gpu, GpuFailure } from "./device.ts";
import { type Dispatch, pipelineFor, Runner } from "./runner.ts";
import { DISPATCH_WORK, requireCompilable, rowOperations } from "./work.ts";

/** As in the shader. */
const ROW = { status: 0, cost: 1, passes: 2, steps: 3, held: 4, vectors: 7 };
const VECTOR = { point: 0, change: 1, trial: 2, count: 4 };
const STATUS = { running: 0, converged: 1, notFinite: 3 };
const LANES = 64;
/** The passes between two looks at whether any descent still runs. An idle pass costs far less than a look. */
const ROUND_PASSES = 12;
/** In one buffer: 64 MiB. */
const MOST_FLOATS = 2 ** 24;

function sizesOf({ freeSlots: { length: free }, rows }: Descents): {
  parts: number;
  state: number;
  partials: number;
} {
  const triangle = ((free + 1) * (free + 2)) / 2;
  const parts = Math.ceil(rows / PART_ROWS);
  return { parts, state: ROW.vectors + VECTOR.count * free + 2 * triangle, partials: parts * (triangle + 2) };
}

/** As many as the bindings, and the limit on a dispatch's work, allow. */
function fitsAtOnce(job: Descents, limits: GPUSupportedLimits): number {
  const { program, rows, columns, freeSlots, tries = 1 } = job;
  const { state, partials } = sizesOf(job);
  const floats = Math.min(MOST_FLOATS, limits.maxStorageBufferBindingSize / 4, limits.maxBufferSize / 4);
  const datasets = Math.floor(floats / (columns.length * rows + program.instructions.length)) - 2;
  const fits = Math.min(
    DISPATCH_WORK / Math.max(rows * rowOperations(program), partials + freeSlots.length ** 3),
    floats / Math.max(state, partials),
    datasets * tries,
    LANES * limits.maxComputeWorkgroupsPerDimension,
  );
  if (fits < 1) throw new GpuFailure("One dataset is too much work for the GPU to take many at once.");
  return Math.floor(fits);
}

interface Watch {
  readonly signal?: AbortSignal;
  readonly onFraction?: (fraction: number) => void;
}

/** Throws a GpuFailure when the GPU cannot do the work. */
export async function runDescents({ device }: Gpu, job: Descents, watch: Watch = {}): Promise<Ends> {
  requireCompilable(job.program);
  const scales = scalesOf(job);
  const size = fitsAtOnce(job, device.limits);
  const shaders = [sumsShader(job.program, job.freeSlots), STEP_SHADER];
  const pipelines = await Promise.all(shaders.map((shader) => pipelineFor(device, shader)));
  const total = job.count * (job.tries ?? 1);
  const ends = {
    points: new Float64Array(total * job.freeSlots.length),
    costs: new Float64Array(total),
    converged: new Uint8Array(total),
    passes: new Uint16Array(total),
    steps: new Uint16Array(total),
  };
  for (let first = 0; first < total; first += size) {
    watch.onFraction?.(first / total);
    const piece = { job, scales, first, fits: Math.min(size, total - first) };
    const runner = new Runner(device);
    try {
      readEnds(piece, await iterate(runner, pipelines, piece, watch.signal), ends);
    } finally {
      runner.dispose();
    }
  }
  return ends;
}

/** The descents that run together. */
interface Piece {
  readonly job: Descents;
  readonly scales: readonly number[];
  readonly first: number;
  readonly fits: number;
}

/** The head of the state, as far as the trial points. */
function firstState({ job: { starts, held, freeSlots }, first, fits }: Piece): Float32Array<ArrayBuffer> {
  const free = freeSlots.length;
  const state = new Float32Array((ROW.vectors + (VECTOR.trial + 1) * free) * fits);
  if (held) state.set(held.slice(first, first + fits), ROW.held * fits);
  for (let i = 0; i < free; i++) {
    const row = (ROW.vectors + VECTOR.trial * free + i) * fits;
    for (let fit = 0; fit < fits; fit++)
      state[row + fit] = toSingle(starts[((first + fit) * free + i) % starts.length]);
  }
  return state;
}

/** Gives the head of the last state, as far as the changes. */
async function iterate(
  runner: Runner,
  [sums, step]: readonly GPUComputePipeline[],
  piece: Piece,
  signal?: AbortSignal,
): Promise<Float32Array> {
  const { job, scales, first, fits } = piece;
  const { tries = 1, linear = 0, mostPasses } = job;
  const free = job.freeSlots.length;
  const sizes = sizesOf(job);
  const { STORAGE, UNIFORM, COPY_SRC, MAP_READ } = GPUBufferUsage;
  const { state, readback, pass } = await runner.guarded(() => {
    const shape = Uint32Array.of(fits, free, sizes.parts, tries, first % tries, linear, 0, 0);
    new Float32Array(shape.buffer)[6] = job.tolerance;
    const { numbers, sources } = packNumbers(
      job,
      scales,
      Math.floor(first / tries),
      Math.ceil((first + fits) / tries),
    );
    const state = runner.allocate(4 * sizes.state * fits, STORAGE | COPY_SRC);
    runner.device.queue.writeBuffer(state, 0, firstState(piece));
    const partials = runner.allocate(4 * sizes.partials * fits, STORAGE);
    const given = [runner.upload(shape, UNIFORM), runner.upload(numbers), runner.upload(sources)];
    const bindings = runner.bind(sums, [...given, state, partials]);
    const groups = Math.ceil(fits / LANES);
    const pass: Dispatch[] = [
      { pipeline: sums, bindings, workgroups: [groups, sizes.parts] },
      { pipeline: step, bindings, workgroups: [groups] },
    ];
    return {
      state,
      pass,
      readback: runner.allocate(4 * (ROW.vectors + VECTOR.trial * free) * fits, MAP_READ),
    };
  });
  for (let passes = 0; ; ) {
    await checkpoint(signal);
    const bytes = await runner.read(readback, () => {
      // A watchdog times a whole submission, so each pass is one.
      for (const end = Math.min(mostPasses, passes + ROUND_PASSES); passes < end; passes++)
        runner.submit(pass);
      runner.submit([], (encoder) => encoder.copyBufferToBuffer(state, 0, readback, 0, readback.size));
    });
    const head = new Float32Array(bytes);
    if (passes === mostPasses || !head.subarray(0, fits).includes(STATUS.running)) return head;
  }
}

function readEnds({ job, scales, first, fits }: Piece, head: Float32Array, ends: Ends): void {
  const { lower, upper, starts } = job;
  const free = job.freeSlots.length;
  for (let fit = 0, at = first; fit < fits; fit++, at++) {
    const status = head[ROW.status * fits + fit];
    const hasPoint = status !== STATUS.notFinite;
    ends.costs[at] = hasPoint ? head[ROW.cost * fits + fit] / scales[free] / scales[free] : Infinity;
    ends.converged[at] = Number(status === STATUS.converged);
    ends.passes[at] = head[ROW.passes * fits + fit];
    ends.steps[at] = head[ROW.steps * fits + fit];
    for (let i = 0; i < free; i++) {
      let value = head[(ROW.vectors + VECTOR.point * free + i) * fits + fit];
      if (value === Math.fround(lower[i])) value = lower[i];
      else if (value === Math.fround(upper[i])) value = upper[i];
      // The last step is added in f64, which gives the point more digits than f32 has.
      if (status === STATUS.converged) value += head[(ROW.vectors + VECTOR.change * free + i) * fits + fit];
      ends.points[at * free + i] = hasPoint
        ? clamp(value, lower[i], upper[i])
        : starts[(at * free + i) % starts.length];
    }
  }
}
