import { interpret } from "../../formula/interpreter.ts";
import { factorGram } from "../../numerics/triangle.ts";
import type { Term } from "../reducer.ts";
import { GROUP_ROWS, type Kernel } from "./kernel.ts";
import { packChecked, requireRange, requireResolved, scaleFor, scaleSuits } from "./single-precision.ts";

/** The relative error of a Gram entry: a few roundings in each product, and short sums in f32. */
const GRAM_NOISE = 2 ** -20;
const SAMPLE_ROWS = 16;
/** Operations in one dispatch. A dispatch that runs for seconds can lose the device. */
const DISPATCH_WORK = 2 ** 30;

interface Reduction {
  readonly cost: number;
  readonly factor: Float64Array;
}

export type Allocate = (descriptor: GPUBufferDescriptor) => GPUBuffer;

/** As many rows as one binding and one dispatch can take. */
interface Chunk {
  readonly bindings: GPUBindGroup;
  readonly groups: number;
  readonly records: GPUBuffer;
}

/** One term's rows on the device, and the scales that keep its sums within the range of f32. */
export class ResidentTerm {
  /** The f32 values that a pass leaves to be read back. */
  readonly outputLength: number;
  private readonly device: GPUDevice;
  private readonly term: Term;
  private readonly kernel: Kernel;
  private readonly uniforms: GPUBuffer;
  private readonly chunks: Chunk[] = [];
  private scales: number[];

  constructor(device: GPUDevice, allocate: Allocate, term: Term, kernel: Kernel, start: Float64Array) {
    this.device = device;
    this.term = term;
    this.kernel = kernel;
    term.columns.forEach(requireResolved);
    const peaks = samplePeaks(term, start);
    requireRange(peaks[kernel.layout.size - 1], "residuals");
    this.scales = peaks.map(scaleFor);
    this.uniforms = allocate({
      size: 8 * (peaks.length + kernel.uniformPositions.length),
      usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
    });
    const chunkRows = this.rowsPerChunk();
    for (let first = 0; first < term.rows; first += chunkRows) {
      this.chunks.push(this.upload(allocate, first, Math.min(chunkRows, term.rows - first)));
    }
    this.outputLength = this.chunks.reduce((sum, chunk) => sum + chunk.groups * kernel.layout.length, 0);
  }

  private rowsPerChunk(): number {
    const { limits } = this.device;
    const { program } = this.term;
    const recordLength = this.kernel.layout.length;
    const floats = Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize) / 4;
    const groups = Math.min(limits.maxComputeWorkgroupsPerDimension, Math.floor(floats / recordLength));
    const affordable = DISPATCH_WORK / (program.instructions.length + recordLength);
    return Math.max(
      1,
      Math.floor(Math.min(floats / Math.max(1, program.inputCount), groups * GROUP_ROWS, affordable)),
    );
  }

  private upload(allocate: Allocate, first: number, rows: number): Chunk {
    const { columns } = this.term;
    const data = allocate({
      size: 4 * rows * Math.max(1, columns.length),
      usage: GPUBufferUsage.STORAGE,
      mappedAtCreation: true,
    });
    const floats = new Float32Array(data.getMappedRange());
    for (const [index, column] of columns.entries())
      floats.set(column.subarray(first, first + rows), index * rows);
    data.unmap();
    const groups = Math.ceil(rows / GROUP_ROWS);
    const records = allocate({
      size: 4 * groups * this.kernel.layout.length,
      usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC,
    });
    const bindings = this.device.createBindGroup({
      layout: this.kernel.pipeline.getBindGroupLayout(0),
      entries: [data, this.uniforms, records].map((buffer, binding) => ({ binding, resource: { buffer } })),
    });
    return { bindings, groups, records };
  }

  /** Adds a pass at `parameters` to `encoder`, with its records copied to `target` from the byte `offset` on. */
  encode(encoder: GPUCommandEncoder, parameters: Float64Array, target: GPUBuffer, offset: number): void {
    const { program } = this.term;
    const uniformProgram = { ...program, outputs: this.kernel.uniformPositions };
    const values = interpret(uniformProgram, parameters, new Float64Array(program.inputCount));
    this.device.queue.writeBuffer(this.uniforms, 0, packChecked([...this.scales, ...values]));
    let position = offset;
    for (const { bindings, groups, records } of this.chunks) {
      const pass = encoder.beginComputePass();
      pass.setPipeline(this.kernel.pipeline);
      pass.setBindGroup(0, bindings);
      pass.dispatchWorkgroups(groups);
      pass.end();
      encoder.copyBufferToBuffer(records, 0, target, position, records.size);
      position += records.size;
    }
  }

  /** Adds up a pass's records in f64. Undefined if the scales did not suit: they will when it is repeated. */
  collect(records: Float32Array): Reduction | undefined {
    const { layout } = this.kernel;
    const total = new Float64Array(layout.length);
    for (let start = 0; start < records.length; start += layout.length) {
      for (let i = 0; i < layout.peaks; i++) total[i] += records[start + i];
      for (let i = layout.peaks; i < layout.length; i++) total[i] = Math.max(total[i], records[start + i]);
    }
    const faults = total[layout.length - 1];
    if (faults !== 0) return { cost: NaN, factor: new Float64Array(layout.size ** 2) };
    const peaks = Array.from(total.subarray(layout.peaks, -1));
    const suited = peaks.every((peak, column) => scaleSuits(this.scales[column], peak));
    const reduction = suited ? this.unscale(total) : undefined;
    this.scales = peaks.map(scaleFor);
    return reduction;
  }

  private unscale(total: Float64Array): Reduction {
    const { size, cost, squaredCost } = this.kernel.layout;
    const { scales } = this;
    const gram = new Float64Array(size * size);
    for (let i = 0, entry = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) gram[j * size + i] = total[entry++] / (scales[i] * scales[j]);
    }
    const sum = squaredCost ? gram[size * size - 1] : total[cost] / scales[size];
    factorGram(gram, size, GRAM_NOISE);
    return { cost: sum, factor: gram };
  }
}

/** The largest finite magnitude of each output in a few evenly spaced rows. */
function samplePeaks({ program, columns, rows }: Term, parameters: Float64Array): number[] {
  const peaks = program.outputs.map(() => 0);
  const count = Math.min(rows, SAMPLE_ROWS);
  for (let sample = 0; sample < count; sample++) {
    const row = Math.floor(((sample + 0.5) * rows) / count);
    const inputs = columns.map((column) => column[row]);
    interpret(program, parameters, inputs).forEach((value, output) => {
      if (Number.isFinite(value)) peaks[output] = Math.max(peaks[output], Math.abs(value));
    });
  }
  return peaks;
}
