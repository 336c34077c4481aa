import { joined } from "../../numerics/matrix.ts";
import { type Reducer, type Reductions, startsOf, type Term } from "../reducer.ts";
import { type Gpu, GpuFailure, guarded, LOST_DEVICE, outOfMemory } from "./device.ts";
import { kernelFor } from "./kernel.ts";
import { type Allocate, ResidentTerm } from "./resident-term.ts";

/**
 * A reducer that keeps the terms' rows on the GPU and works in f32. `start` holds the first parameters.
 * Creating it and `reduce` throw a GpuFailure when the GPU cannot do the work.
 */
export async function createGpuReducer(
  { device }: Gpu,
  terms: readonly Term[],
  start: Float64Array,
): Promise<Reducer> {
  const offsets = startsOf(terms).parameters;
  const split = (all: Float64Array): Float64Array[] =>
    terms.map((_, k) => all.subarray(offsets[k], offsets[k + 1]));
  const parameters = split(start);
  const kernels = await Promise.all(terms.map((term) => kernelFor(device, term.program)));
  const buffers: GPUBuffer[] = [];
  const allocate: Allocate = (descriptor) => {
    if (descriptor.size > device.limits.maxBufferSize) throw outOfMemory();
    const buffer = device.createBuffer(descriptor);
    buffers.push(buffer);
    return buffer;
  };
  const dispose = (): void => {
    for (const buffer of buffers.splice(0)) buffer.destroy();
  };
  try {
    return await guarded(device, (): Reducer => {
      const residents = terms.map(
        (term, k) => new ResidentTerm(device, allocate, term, kernels[k], parameters[k]),
      );
      const readback = allocate({
        size: 4 * residents.reduce((sum, resident) => sum + resident.outputLength, 0),
        usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
      });
      return { reduce: (values) => reduce({ device, residents, readback }, split(values)), dispose };
    });
  } catch (error) {
    dispose();
    throw error;
  }
}

interface Resources {
  readonly device: GPUDevice;
  readonly residents: readonly ResidentTerm[];
  readonly readback: GPUBuffer;
}

/** A pass is repeated only when some output has changed size by a factor of 2⁴⁰ since the one before. */
async function reduce(resources: Resources, parameters: readonly Float64Array[]): Promise<Reductions> {
  for (let attempt = 0; attempt < 2; attempt++) {
    const records = await runPass(resources, parameters);
    let end = 0;
    const reductions = resources.residents.map((resident) => {
      end += resident.outputLength;
      return resident.collect(records.subarray(end - resident.outputLength, end));
    });
    if (reductions.every((reduction) => reduction !== undefined))
      return {
        costs: reductions.map(({ cost }) => cost),
        factors: joined(reductions.map(({ factor }) => factor)),
      };
  }
  throw new GpuFailure("The model's values do not fit in the GPU's single precision.");
}

async function runPass(
  { device, residents, readback }: Resources,
  parameters: readonly Float64Array[],
): Promise<Float32Array> {
  const submitted = guarded(device, () => {
    const encoder = device.createCommandEncoder();
    let offset = 0;
    residents.forEach((resident, k) => {
      resident.encode(encoder, parameters[k], readback, offset);
      offset += 4 * resident.outputLength;
    });
    device.queue.submit([encoder.finish()]);
  });
  const [submission, records] = await Promise.allSettled([submitted, read(readback)]);
  if (submission.status === "rejected") throw submission.reason;
  if (records.status === "rejected") throw new GpuFailure(LOST_DEVICE, { cause: records.reason });
  return records.value;
}

async function read(buffer: GPUBuffer): Promise<Float32Array> {
  await buffer.mapAsync(GPUMapMode.READ);
  const floats = new Float32Array(buffer.getMappedRange().slice(0));
  buffer.unmap();
  return floats;
}
