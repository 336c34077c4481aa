import { checkpoint } from "../base/control.ts";
import type { Context } from "./context.ts";
import type { MapControl, PoolTask, Threads } from "./threads.ts";

/** `Threads.map` where the context has threads, and the same on the calling thread where it has none. */
export async function mapTasks<Input, Output>(
  task: PoolTask<Input, Output>,
  inputs: readonly Input[],
  context: MapControl<Output> & { readonly threads?: Threads } = {},
): Promise<Output[]> {
  const { threads, signal, onResult } = context;
  if (threads !== undefined) return threads.map(task, inputs, { signal, onResult });
  const outputs: Output[] = [];
  for (const [index, input] of inputs.entries()) {
    await checkpoint(signal);
    outputs.push(await task.run(input, { signal }));
    onResult?.(outputs[index], index, index + 1);
  }
  return outputs;
}

/** `mapTasks` as a stage of the work, whose progress is the share of the inputs that are finished. */
export function mapStage<Input, Output>(
  stage: string,
  task: PoolTask<Input, Output>,
  inputs: readonly Input[],
  { threads, signal, onProgress }: Context,
  useThreads: boolean,
): Promise<Output[]> {
  return mapTasks(task, inputs, {
    threads: useThreads ? threads : undefined,
    signal,
    onResult: (_output, _index, finished) => onProgress?.({ stage, fraction: finished / inputs.length }),
  });
}

/** Cuts `count` items into shards of `size`, each from `first` up to but not including `end`. */
export function shardsOf(count: number, size: number): { first: number; end: number }[] {
  const shards = [];
  for (let first = 0; first < count; first += size)
    shards.push({ first, end: Math.min(count, first + size) });
  return shards;
}
