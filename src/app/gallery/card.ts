/** What the gallery shows of an example. */
export interface Card {
  readonly title: string;
  readonly field: "Chemistry" | "Biology" | "Physics" | "Engineering" | "DEER" | "Learning";
  /** Two sentences: what the data are, and what the fit shows. */
  readonly about: string;
  /** An SVG path that hints at the shape, in a box 120 wide. */
  readonly sketch: string;
  /** The height of that box, if it is not 48. */
  readonly sketchHeight?: number;
}

export interface Entry extends Card {
  /** Reports its own failures. */
  readonly open: () => Promise<void>;
}

export function entriesOf<Example extends Card>(
  examples: readonly Example[],
  open: (example: Example) => Promise<void>,
): Entry[] {
  return examples.map((example) => ({ ...example, open: () => open(example) }));
}
