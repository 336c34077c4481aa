import { joined } from "../../numerics/matrix.ts";
import { type Reducer, type Reductions, startsOf, type Term } from "../reducer.ts";
import { type Chunk, uploadChunks } from "./chunks.ts";
import { type Gpu, GpuFailure } from "./device.ts";
import { kernelFor } from "./kernel.ts";
import { ResidentTerm } from "./resident-term.ts";
import { pipelineFor, Runner } from "./runner.ts";
import { packChecked } from "./single-precision.ts";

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
  const residents = terms.map((term, k) => new ResidentTerm(term, kernelFor(term.program), parameters[k]));
  const keys = [...new Set(residents.map(({ kernel }) => kernel.key))];
  const groups = keys.map((key) => residents.filter(({ kernel }) => kernel.key === key));
  const pipelines = await Promise.all(groups.map(([{ kernel }]) => pipelineFor(device, kernel)));
  const runner = new Runner(device);
  return runner.guarded((): Reducer => {
    const uniformStarts = new Map<ResidentTerm, number>();
    let uniformCount = 0;
    for (const resident of residents) {
      uniformStarts.set(resident, uniformCount);
      uniformCount += resident.uniformCount;
    }
    const uniforms = runner.allocate(8 * uniformCount, GPUBufferUsage.STORAGE);
    const chunks = groups.flatMap((group, k) =>
      uploadChunks(runner, pipelines[k], group, uniforms, uniformStarts),
    );
    const bytes = chunks.reduce((sum, { records }) => sum + records.size, 0);
    const readback = runner.allocate(bytes, GPUBufferUsage.MAP_READ);
    const resources = { runner, residents, chunks, uniforms, readback, places: placesOf(chunks) };
    return {
      reduce: (values) => reduce(resources, split(values)),
      dispose: () => runner.dispose(),
    };
  });
}

interface Resources {
  readonly runner: Runner;
  readonly residents: readonly ResidentTerm[];
  readonly chunks: readonly Chunk[];
  readonly uniforms: GPUBuffer;
  readonly readback: GPUBuffer;
  readonly places: ReadonlyMap<ResidentTerm, readonly [first: number, end: number]>;
}

/** Where each term's records lie in what is read back. They follow one another, even across chunks. */
function placesOf(chunks: readonly Chunk[]): Resources["places"] {
  const places = new Map<ResidentTerm, [number, number]>();
  let at = 0;
  for (const owner of chunks.flatMap(({ owners }) => owners)) {
    places.set(owner, [places.get(owner)?.[0] ?? at, at + owner.kernel.layout.length]);
    at += owner.kernel.layout.length;
  }
  return places;
}

/** A pass is repeated only when some output has changed size by a factor of 2⁴⁰ since the one before. */
async function reduce(resources: Resources, parameters: readonly Float64Array[]): Promise<Reductions> {
  for (let attempt = 0; attempt < 2; attempt++) {
    const records = await runPass(resources, parameters);
    const reductions = resources.residents.map((resident) =>
      resident.collect(records.subarray(...(resources.places.get(resident) ?? [0, 0]))),
    );
    if (reductions.every((reduction) => reduction !== undefined))
      return {
        costs: reductions.map(({ cost }) => cost),
        factors: joined(reductions.map(({ factor }) => factor)),
      };
  }
  throw new GpuFailure("The model's values do not fit in the GPU's single precision.");
}

async function runPass(
  { runner, residents, chunks, uniforms, readback }: Resources,
  parameters: readonly Float64Array[],
): Promise<Float32Array> {
  const values = residents.flatMap((resident, k) => resident.uniforms(parameters[k]));
  const bytes = await runner.read(readback, () => {
    runner.device.queue.writeBuffer(uniforms, 0, packChecked(values));
    runner.submit(chunks, (encoder) => {
      let offset = 0;
      for (const { records } of chunks) {
        encoder.copyBufferToBuffer(records, 0, readback, offset, records.size);
        offset += records.size;
      }
    });
  });
  return new Float32Array(bytes);
}
