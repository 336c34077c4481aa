/**
 * The blocks of a problem: groups of rows, such as one dataset's, and the parameters that each depends on. A parameter
 * that only one block has is its own. Eliminating those first keeps the work linear in the blocks.
 */
export class Sparsity {
  /** The number of parameters. */
  readonly size: number;
  /** Each block's parameters, without repeats. */
  readonly blocks: readonly (readonly number[])[];
  /** Where each block's factor begins among all of them, and where the last ends. */
  readonly starts: readonly number[];
  /** The block that each parameter belongs to, or a negative number for a shared one. */
  readonly owner: readonly number[];
  readonly shared: readonly number[];
  readonly sharedPosition: readonly number[];
  /** How many parameters each block owns, and whether they come before its others. */
  readonly owned: readonly number[];
  readonly isOrdered: readonly boolean[];

  constructor(blocks: readonly (readonly number[])[], size: number) {
    const owner = ownersOf(blocks, size);
    const shared: number[] = [];
    const sharedPosition = owner.slice();
    for (let i = 0; i < size; i++) sharedPosition[i] = owner[i] < 0 ? shared.push(i) - 1 : -1;
    const starts = [0];
    const owned: number[] = [];
    const isOrdered: boolean[] = [];
    for (let block = 0; block < blocks.length; block++) {
      const columns = blocks[block];
      let own = 0;
      let leading = 0;
      for (let j = 0; j < columns.length; j++) if (owner[columns[j]] >= 0 && own++ === j) leading++;
      starts.push(starts[block] + (columns.length + 1) * (columns.length + 1));
      owned.push(own);
      isOrdered.push(leading === own);
    }
    this.size = size;
    this.blocks = blocks;
    this.starts = starts;
    this.owner = owner;
    this.shared = shared;
    this.sharedPosition = sharedPosition;
    this.owned = owned;
    this.isOrdered = isOrdered;
  }

  /** One block with every parameter. */
  static dense(size: number): Sparsity {
    return new Sparsity([Array.from({ length: size }, (_, i) => i)], size);
  }
}

const UNUSED = -2;

/** The one block that has each parameter, or a negative number where several or none do. */
export function ownersOf(blocks: readonly (readonly number[])[], size: number): number[] {
  const owner = new Array<number>(size).fill(UNUSED);
  for (let block = 0; block < blocks.length; block++) {
    for (const column of blocks[block]) owner[column] = owner[column] === UNUSED ? block : -1;
  }
  return owner;
}
