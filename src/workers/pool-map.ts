import { transfer } from "comlink";
import type { MapControl, PoolTask } from "../backends/threads.ts";
import { nextTask } from "../base/control.ts";
import type { Connection } from "./connection.ts";
import type { PoolHost } from "./pool-host.ts";

let nextCall = 0;

/**
 * Each thread takes the next piece when it has finished one. The caller begins at once and the workers join when
 * they have started, so a short list never waits for them.
 */
export async function mapOver<Input, Output>(
  starting: Promise<readonly Connection<PoolHost>[]>,
  task: PoolTask<Input, Output>,
  inputs: readonly Input[],
  { signal: outerSignal, onResult }: MapControl<Output>,
): Promise<Output[]> {
  outerSignal?.throwIfAborted();
  const stopper = new AbortController();
  const { signal } = stopper;
  const outputs = new Array<Output>(inputs.length);
  const inFlight = new Map<number, Connection<PoolHost>>();
  // The buffers that carried earlier pieces: fresh memory costs more than the copy into it.
  const spare: ArrayBuffer[] = [];
  let taken = 0;
  let finished = 0;

  async function runHere(input: Input): Promise<Output> {
    // Workers are given their next piece from this thread's event loop, so it must turn between pieces.
    await nextTask();
    signal.throwIfAborted();
    return task.run(input, { signal });
  }

  async function runIn(worker: Connection<PoolHost>, input: Input): Promise<Output> {
    const call = nextCall++;
    inFlight.set(call, worker);
    const buffers: ArrayBuffer[] = [];
    const copy = (values: Float64Array): Float64Array => {
      const at = spare.findIndex(({ byteLength }) => byteLength === values.byteLength);
      const [buffer] = at < 0 ? [new ArrayBuffer(values.byteLength)] : spare.splice(at, 1);
      const copied = new Float64Array(buffer);
      copied.set(values);
      buffers.push(buffer);
      return copied;
    };
    const parcel = { input: task.portable?.(input, copy) ?? input, buffers };
    const answer = worker.call((host) => host.runPiece(call, task.name, transfer(parcel, buffers)));
    const returned = await answer.finally(() => inFlight.delete(call));
    spare.push(...returned.buffers);
    return returned.output as Output;
  }

  /** Takes pieces until only `reserve` are left. */
  async function drain(run: (input: Input) => Promise<Output>, reserve: number): Promise<void> {
    while (!signal.aborted && inputs.length - taken > reserve) {
      const index = taken++;
      outputs[index] = await run(inputs[index]);
      if (!signal.aborted) onResult?.(outputs[index], index, ++finished);
    }
  }

  const stop = (reason: unknown): void => stopper.abort(reason);
  const cancel = (): void => stop(outerSignal?.reason);
  const stopped = new Promise<never>((_, reject) =>
    signal.addEventListener("abort", () => reject(signal.reason)),
  );
  const lanes = [drain(runHere, 0).catch(stop)];
  starting.then((workers) => {
    // A second piece in hand keeps a worker busy while this thread computes; near the end it would unbalance them.
    for (const reserve of [0, 2 * workers.length]) {
      for (const worker of workers) lanes.push(drain((input) => runIn(worker, input), reserve).catch(stop));
    }
  });
  outerSignal?.addEventListener("abort", cancel);
  try {
    await Promise.race([stopped, lanes[0].then(() => Promise.all(lanes))]);
    signal.throwIfAborted();
    return outputs;
  } finally {
    outerSignal?.removeEventListener("abort", cancel);
    for (const [call, worker] of inFlight) worker.call((host) => host.cancel(call)).catch(stop);
  }
}
