import type { Program } from "../../formula/program.ts";
import { blockAlgebra } from "./block-algebra.ts";
import { loadColumns, PITCH, padded } from "./blocks.ts";
import { checkColumns, type Kernel, kernelFor } from "./kernel.ts";
import { allocate, heap, release } from "./memory.ts";

/** The sum over some rows of each of a program's outputs. The rows stay in WebAssembly memory until `dispose`. */
export class RowSums {
  private readonly sums: Float64Array;
  private readonly program: Program;
  private readonly rows: number;
  private readonly kernel: Kernel;
  private readonly workspace: number;
  private readonly table: number;
  private readonly sum = blockAlgebra().sum;

  constructor(program: Program, columns: readonly Float64Array[], rows: number) {
    checkColumns(program, columns, rows);
    this.program = program;
    this.rows = rows;
    this.sums = new Float64Array(program.outputs.length);
    this.kernel = kernelFor(program, "optimistic");
    const { workspaceBytes } = this.kernel;
    const columnBytes = 8 * padded(rows);
    this.workspace = allocate(workspaceBytes + columns.length * (columnBytes + 4));
    this.table = this.workspace + workspaceBytes + columns.length * columnBytes;
    loadColumns({ program, columns, rows }, this.workspace + workspaceBytes, this.table);
  }

  /** The sums last until the next call. */
  at(parameters: Float64Array): Float64Array {
    if (!Number.isFinite(this.pass(this.kernel, parameters)))
      this.pass(kernelFor(this.program, "strict"), parameters);
    return this.sums;
  }

  dispose(): void {
    release(this.workspace);
  }

  /** Gives the total of the sums. */
  private pass(kernel: Kernel, parameters: Float64Array): number {
    const { sums, rows, workspace, sum } = this;
    const numbers = heap();
    let total = 0;
    kernel.prepare(workspace, parameters, 0);
    for (let first = 0; first < rows; first += kernel.blockRows) {
      const count = Math.min(kernel.blockRows, rows - first);
      const end = padded(count);
      kernel.run(workspace, this.table, 8 * first, 8 * end);
      for (let k = 0; k < sums.length; k++) {
        const column = workspace + k * PITCH;
        for (let row = count; row < end; row++) numbers[(column >>> 3) + row] = 0;
        const part = sum(column, 8 * end);
        sums[k] = first === 0 ? part : sums[k] + part;
        total += part;
      }
    }
    return total;
  }
}
