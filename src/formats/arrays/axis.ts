/** Loose arrays come in no useful order (often the alphabet's), so their names and values must tell which is x. */
import { greatestBy } from "../../numerics/vector.ts";
import type { Column } from "../table.ts";

const AXIS_NAME =
  /^(x|t|xs|ts|x_?(data|vals?|values?|axis)|t_\w{1,3}|(time|freq|wavelength|wavenumber|delay|dose|conc)(?!_?err).*)$/i;
const RESPONSE_NAME = /^(y|ys|y_?(data|vals?|values?)|signal|intensity|counts|response)$/i;
const ERROR_NAME =
  /^(d[xy]|[xy]_?err.*|e[xy]?)$|(^|[_ ])(sigmas?|sd|sem|std(ev)?|err(ors?)?|uncertaint(y|ies)|weights?)($|[_ ])/i;

export const isErrorName = (name: string): boolean => ERROR_NAME.test(name);
export const isAxisName = (name: string): boolean => AXIS_NAME.test(name);

/** 0 if the values go up and down, 1 if they go one way, and 2 if they do so in even steps. */
function regularity(values: Float64Array): number {
  const mean = (values[values.length - 1] - values[0]) / (values.length - 1);
  let isEven = true;
  for (let row = 1; row < values.length; row++) {
    const step = (values[row] - values[row - 1]) / mean;
    if (!(step >= 0 && step < Infinity)) return 0;
    isEven &&= Math.abs(step - 1) < 0.01;
  }
  return isEven ? 2 : 1;
}

function likenessToAxis({ name, kind, values }: Column): number {
  if (kind === "text" || ERROR_NAME.test(name)) return -2;
  if (RESPONSE_NAME.test(name) || / (real|imag)$/.test(name)) return -1;
  return (isAxisName(name) || kind !== "number" ? 3 : 0) + regularity(values);
}

/** The likeliest x first, then a column named like a response, and errors last. The rest keep their order. */
export function axisFirst(columns: readonly Column[]): Column[] {
  const scored = columns.map((column) => ({ column, likeness: likenessToAxis(column) }));
  const axis = greatestBy(scored, ({ likeness }) => likeness).column;
  const place = (column: Column): number => {
    if (column === axis) return 0;
    if (RESPONSE_NAME.test(column.name)) return 1;
    return ERROR_NAME.test(column.name) ? 3 : 2;
  };
  return columns.toSorted((one, other) => place(one) - place(other));
}
