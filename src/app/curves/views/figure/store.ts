import { create } from "zustand";
import type { FigureLabels } from "../../../../session/document.ts";
import type { FigureStyle, Note, SeriesStyle } from "../../../../session/figure-style.ts";
import type { Viewport } from "../../../plot/thin.ts";
import { updateView, useDocument } from "../../store.ts";

const UNSTYLED: FigureStyle = {};

/** What the user has zoomed the plot to. It is exported, but unlike typed limits it is no part of the document. */
export const useZoom = create<{ readonly zoom?: Viewport }>(() => ({}));

export function setZoom(zoom: Viewport | undefined): void {
  if (JSON.stringify(zoom) !== JSON.stringify(useZoom.getState().zoom)) useZoom.setState({ zoom });
}

export const useStyle = (): FigureStyle => useDocument(({ view }) => view.style ?? UNSTYLED);

const currentStyle = (): FigureStyle => useDocument.getState().view.style ?? UNSTYLED;

/** A field that is changed to undefined is removed. */
export function changed<Fields extends object>(fields: Fields | undefined, change: Partial<Fields>): Fields {
  const entries = Object.entries({ ...fields, ...change });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Fields;
}

export function setStyle(style: FigureStyle): void {
  updateView({ style: changed(style, {}) });
}

export function updateStyle(change: FigureStyle): void {
  setStyle({ ...currentStyle(), ...change });
}

export function updateLabels(change: FigureLabels): void {
  updateView({ labels: { ...useDocument.getState().view.labels, ...change } });
}

export function updateSeries(index: number, change: SeriesStyle): void {
  const { series = [] } = currentStyle();
  const filled = Array.from({ length: Math.max(series.length, index + 1) }, (_, at) => series[at] ?? {});
  updateStyle({ series: filled.with(index, changed(filled[index], change)) });
}

export function updateNote(index: number, change: Partial<Note>): void {
  const { notes = [] } = currentStyle();
  updateStyle({ notes: notes.map((note, at) => (at === index ? changed(note, change) : note)) });
}
