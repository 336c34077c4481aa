/** Shapes tell datasets apart where colours do not. */
export const SYMBOLS = [
  "circle",
  "square",
  "diamond",
  "triangle-up",
  "triangle-down",
  "pentagon",
  "star",
  "hexagon",
] as const;
export const LINES = ["solid", "dash", "dot", "dashdot", "none"] as const;
export const CORNERS = ["top left", "top right", "bottom left", "bottom right"] as const;
export const LEGEND_PLACES = ["above", "right", ...CORNERS] as const;

export type Corner = (typeof CORNERS)[number];
/** In shares of the main panel's width and height, from its bottom left. */
export type Position = readonly [number, number];

/** What is left out follows the data. Limits in falling order reverse the axis. */
export interface AxisStyle {
  readonly from?: number;
  readonly to?: number;
  /** Between ticks: in decades on a logarithmic axis. */
  readonly step?: number;
}

/** Colours are #rrggbb, and lengths are in pixels of 1/96 inch. */
export interface SeriesStyle {
  readonly colour?: string;
  readonly symbol?: (typeof SYMBOLS)[number];
  readonly open?: boolean;
  readonly size?: number;
  readonly line?: (typeof LINES)[number];
  readonly lineColour?: string;
  readonly width?: number;
}

/** Text on the plot. The equation and the values are written anew for each fit. */
export interface Note {
  readonly kind: "equation" | "values" | "text";
  readonly text?: string;
  /** The parameters that are left out of the values. */
  readonly omit?: readonly string[];
  /** Without one it takes the emptiest corner. */
  readonly place?: Corner | Position;
}

/** What a journal asks of all figures. */
export interface Paper {
  /** In millimetres. */
  readonly width: number;
  readonly height: number;
  /** In points. */
  readonly textSize: number;
  readonly dpi: number;
}

/** How the plot of a curve fit is drawn, on the screen and on paper alike. */
export interface FigureStyle {
  readonly x?: AxisStyle;
  readonly y?: AxisStyle;
  readonly grid?: boolean;
  readonly frame?: boolean;
  readonly ticksInside?: boolean;
  readonly residuals?: boolean;
  /** By the position of the dataset. */
  readonly series?: readonly SeriesStyle[];
  /** Left out, a few datasets are drawn alike and many as a backdrop to the selected one. */
  readonly datasets?: "alike" | "selected";
  readonly stack?: boolean;
  /** From one dataset of a stack to the next: in decades on a logarithmic axis. */
  readonly offset?: number;
  readonly legend?: boolean;
  readonly legendPlace?: (typeof LEGEND_PLACES)[number] | Position;
  readonly notes?: readonly Note[];
  readonly paper?: Paper;
}

/** Without what holds only for one set of data: limits, steps, the offset and notes in the user's words. */
export function reusableStyle({ x: _x, y: _y, offset: _offset, ...style }: FigureStyle): FigureStyle {
  return { ...style, notes: (style.notes ?? []).filter(({ kind }) => kind !== "text") };
}

/** A reusable style in place of another, which keeps what belongs to its data. */
export function restyled({ x, y, offset, notes = [] }: FigureStyle, reusable: FigureStyle): FigureStyle {
  const own = notes.filter(({ kind }) => kind === "text");
  return { ...reusable, x, y, offset, notes: [...(reusable.notes ?? []), ...own] };
}
