/** Runs shaders: their pipelines, buffers, dispatches and read-back. Whatever goes wrong is a GpuFailure. */
import { Cache, memoized } from "../../base/cache.ts";
import { GpuFailure } from "./device.ts";

export interface Shader {
  /** Names the code among all shaders. */
  readonly key: string;
  readonly code: () => string;
  readonly entryPoint?: string;
  /** Needed when the entry point may leave a binding unused. Shaders with equal bindings can share a bind group. */
  readonly bindings?: readonly GPUBufferBindingLayout[];
  /** What to say if it does not compile, given the first line of the driver's message. */
  readonly failure?: (detail: string) => string;
}

export interface Dispatch {
  readonly pipeline: GPUComputePipeline;
  readonly bindings: GPUBindGroup;
  readonly workgroups: readonly [x: number, y?: number, z?: number];
  readonly dynamicOffsets?: readonly number[];
}

/** Room for every tensor kernel, and for some dozens of formulas. */
const CACHED_PIPELINES = 128;
const pipelinesOf = memoized((_: GPUDevice) => new Cache<Promise<GPUComputePipeline>>(CACHED_PIPELINES));

export function pipelineFor(device: GPUDevice, shader: Shader): Promise<GPUComputePipeline> {
  return pipelinesOf(device).get(shader.key, () => compile(device, shader));
}

function compile(
  device: GPUDevice,
  { code, entryPoint, bindings, failure }: Shader,
): Promise<GPUComputePipeline> {
  const entries = bindings?.map((buffer, binding) => ({
    binding,
    visibility: GPUShaderStage.COMPUTE,
    buffer,
  }));
  const layout = entries
    ? device.createPipelineLayout({ bindGroupLayouts: [device.createBindGroupLayout({ entries })] })
    : "auto";
  const module = device.createShaderModule({ code: code() });
  return device
    .createComputePipelineAsync({ layout, compute: { module, entryPoint } })
    .catch((cause: Error) => {
      throw new GpuFailure(failure?.(firstLine(cause)) ?? "The GPU could not compile this formula.", {
        cause,
      });
    });
}

/** Owns the buffers of one piece of work. Allocate and submit only inside `guarded` or `read`, which hear the errors. */
export class Runner {
  readonly device: GPUDevice;
  private readonly buffers: GPUBuffer[] = [];

  constructor(device: GPUDevice) {
    this.device = device;
  }

  /** Runs `work`, whose WebGPU calls report their errors only later. After an error the buffers are freed. */
  async guarded<Result>(work: () => Result): Promise<Result> {
    const { device } = this;
    device.pushErrorScope("validation");
    device.pushErrorScope("out-of-memory");
    // An async function turns a throw into a rejection, so the scopes are popped in any case, and at once.
    const running = (async () => work())();
    const scopes = Promise.all([device.popErrorScope(), device.popErrorScope()]).catch(() => []);
    try {
      const [result, [memory, refusal]] = await Promise.all([running, scopes]);
      if (memory) throw outOfMemory(memory);
      if (refusal)
        throw new GpuFailure(`The GPU refused the work: ${firstLine(refusal)}`, { cause: refusal });
      return result;
    } catch (error) {
      this.dispose();
      throw error instanceof RangeError ? outOfMemory(error) : error;
    }
  }

  allocate(size: number, usage: number, mappedAtCreation = false): GPUBuffer {
    if (size > this.device.limits.maxBufferSize) throw outOfMemory();
    const buffer = this.device.createBuffer({
      size,
      usage: usage | GPUBufferUsage.COPY_DST,
      mappedAtCreation,
    });
    this.buffers.push(buffer);
    return buffer;
  }

  upload(data: ArrayBufferView<ArrayBuffer>, usage: number = GPUBufferUsage.STORAGE): GPUBuffer {
    const buffer = this.allocate(data.byteLength, usage);
    this.device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  }

  /** One after another, in f32. */
  uploadColumns(columns: readonly ArrayLike<number>[]): GPUBuffer {
    const count = columns.reduce((sum, column) => sum + column.length, 0);
    const buffer = this.allocate(4 * count, GPUBufferUsage.STORAGE, true);
    const floats = new Float32Array(buffer.getMappedRange());
    let offset = 0;
    for (const column of columns) {
      floats.set(column, offset);
      offset += column.length;
    }
    buffer.unmap();
    return buffer;
  }

  /** In the order of the shader's bindings. */
  bind(pipeline: GPUComputePipeline, buffers: readonly (GPUBuffer | GPUBufferBinding)[]): GPUBindGroup {
    const entries = buffers.map((buffer, binding) => ({
      binding,
      resource: "buffer" in buffer ? buffer : { buffer },
    }));
    return this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  }

  /** Queues the dispatches in order, and after them whatever `copy` encodes. */
  submit(dispatches: readonly Dispatch[], copy?: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    for (const { pipeline, bindings, workgroups, dynamicOffsets = [] } of dispatches) {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindings, dynamicOffsets);
      pass.dispatchWorkgroups(...workgroups);
    }
    pass.end();
    copy?.(encoder);
    this.device.queue.submit([encoder.finish()]);
  }

  /** Waits for all that has been submitted. */
  async finish(): Promise<void> {
    await this.device.queue.onSubmittedWorkDone().catch(lost);
  }

  /** The bytes of `readback` once `work` has filled it. Its errors and the bytes come in one round trip. */
  async read(readback: GPUBuffer, work: () => void): Promise<ArrayBuffer> {
    const submitted = this.guarded(work);
    const copied = copyOf(readback).catch(lost);
    // Work that was refused also spoils the copy, so its error is the one to report.
    await Promise.allSettled([submitted, copied]);
    await submitted;
    return copied;
  }

  dispose(): void {
    for (const buffer of this.buffers.splice(0)) buffer.destroy();
  }
}

async function copyOf(buffer: GPUBuffer): Promise<ArrayBuffer> {
  await buffer.mapAsync(GPUMapMode.READ);
  const bytes = buffer.getMappedRange().slice(0);
  buffer.unmap();
  return bytes;
}

const firstLine = ({ message }: { message: string }): string => message.split("\n")[0];

function lost(cause: unknown): never {
  throw new GpuFailure("The connection to the GPU was lost.", { cause });
}

export function outOfMemory(cause?: unknown): GpuFailure {
  return new GpuFailure("The GPU does not have enough memory for this data.", { cause });
}
