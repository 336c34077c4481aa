/** A curve with the values of all its parameters. */
export interface FittedCurve {
  /** A formula, a catalogue name, or a list of them that is summed. */
  readonly model: string | readonly string[];
  readonly inputCount: number;
  /** What a formula without `x` calls its input. */
  readonly xName?: string;
  readonly parameters: Readonly<Record<string, number>>;
}

export interface OnnxDescription {
  readonly inputName: string;
  /** Null where the file leaves it open. */
  readonly featureCount: number | null;
  readonly features?: string[];
  readonly classes?: string[];
}

export interface OnnxPrediction {
  /** One for each column of each numeric output, then "class" (0 or 1) if there is a threshold. */
  readonly columns: { readonly name: string; readonly values: Float64Array }[];
}

/** Of the largest value. Rounding to f32 through a well-scaled formula stays far below it. */
export const ONNX_TOLERANCE = 1e-4;

export interface OnnxCheck {
  readonly rows: number;
  /** Infinite if the file gives no finite value where one is expected. */
  readonly largestDifference: number;
  readonly largestValue: number;
}
