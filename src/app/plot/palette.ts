export interface Palette {
  readonly surface: string;
  readonly text: string;
  readonly grid: string;
  readonly axis: string;
  readonly data: string;
  readonly fit: string;
  /** One colour for each dataset or component. */
  readonly series: readonly string[];
  /** For points that take no part in a fit. */
  readonly excluded: string;
  /** For curves that are not an answer: stale, unfinished or not converged. */
  readonly provisional: string;
}

/** After Okabe and Ito, and moved until every pair stays apart under simulated colour blindness, as a test checks. */
export const palettes: Readonly<Record<"light" | "dark", Palette>> = {
  light: {
    surface: "#ffffff",
    text: "#4a5561",
    grid: "#eef1f4",
    axis: "#b4bdc7",
    data: "#0072b2",
    fit: "#d55e00",
    series: ["#0072b2", "#d55e00", "#1baa75", "#c784bd", "#e69f00", "#4eb6f6", "#332288", "#882255"],
    excluded: "#98a2ad",
    provisional: "#75808c",
  },
  dark: {
    surface: "#14181d",
    text: "#a9b4c0",
    grid: "#20262d",
    axis: "#4b5663",
    data: "#56b4e9",
    fit: "#f0a31f",
    series: ["#56b4e9", "#f0a31f", "#6de09e", "#c6a4af", "#f0e23e", "#708cf7", "#f16f3a", "#d5e7f0"],
    excluded: "#6e7a87",
    provisional: "#84909d",
  },
};

export function seriesColour({ series }: Palette, index: number): string {
  return series[index % series.length];
}

/** A colour written as #rrggbb, made translucent. */
export function withOpacity(colour: string, opacity: number): string {
  const channels = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return `rgba(${channels.join(",")},${opacity})`;
}
