import type { Reliability } from "../../../deer/result.ts";

export interface ReliabilityRange {
  readonly key: keyof Reliability | "beyond";
  readonly label: string;
  readonly colour: string;
  /** In pixels. The bar over the range steps down with the trust, which can be read without hue. */
  readonly height: number;
  readonly meaning: string;
}

/** In the order of distance, and in the traffic-light colours that the field uses. */
export const RANGES: readonly ReliabilityRange[] = [
  {
    key: "shape",
    label: "Shape",
    colour: "#009e73",
    height: 14,
    meaning: "the shape of the distribution is reliable",
  },
  {
    key: "width",
    label: "Width",
    colour: "#d9c400",
    height: 10,
    meaning: "the mean and width are reliable, but not the shape",
  },
  { key: "mean", label: "Mean", colour: "#e67e00", height: 6, meaning: "only the mean is reliable" },
  {
    key: "recognisable",
    label: "Presence",
    colour: "#d62f2f",
    height: 2,
    meaning: "a peak can be recognised, but not measured",
  },
  {
    key: "beyond",
    label: "None",
    colour: "#808a96",
    height: 0,
    meaning: "a peak cannot be told from the background",
  },
];

export function limitOf({ key }: ReliabilityRange, reliability: Reliability): number {
  return key === "beyond" ? Infinity : reliability[key];
}

export function explainRange(range: ReliabilityRange, reliability: Reliability): string {
  const where = range.key === "beyond" ? "Beyond that" : `Up to ${reliability[range.key].toFixed(1)} nm`;
  return `${where} ${range.meaning}.`;
}
