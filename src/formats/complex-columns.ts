import type { Table } from "./table.ts";

/** Positions from 0. */
export interface ComplexColumns {
  readonly frequency: number;
  /** The frequency column's unit in hertz, since a network keeps the unit of its file. */
  readonly hertz: number;
  readonly real: number;
  readonly imaginary: number;
}

const HERTZ: Readonly<Record<string, number>> = { kHz: 1e3, MHz: 1e6, GHz: 1e9 };

/** The readers of impedances and networks name their columns Frequency, Re(Z) and Im(Z), or Re(S11) and so on. */
export function complexColumns({ columns }: Table): ComplexColumns | undefined {
  const indexOf = (wanted: string): number => columns.findIndex(({ name }) => name === wanted);
  const frequency = indexOf("Frequency");
  const partnerOf = (name: string): number => (name.startsWith("Re(") ? indexOf(`Im${name.slice(2)}`) : -1);
  const real = columns.findIndex(({ name }) => partnerOf(name) >= 0);
  if (frequency < 0 || real < 0) return undefined;
  const hertz = HERTZ[columns[frequency].unit ?? ""] ?? 1;
  return { frequency, hertz, real, imaginary: partnerOf(columns[real].name) };
}
