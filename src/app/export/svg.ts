import type { Figure } from "../plot/style.ts";
import { type Format, PAPER, toPixels } from "./paper.ts";

const SVG = "http://www.w3.org/2000/svg";
/** Styles that SVG also has as attributes, which every drawing program reads. */
const PRESENTATION =
  /^(fill|stroke|font-(family|size|weight|style)$|opacity$|display$|visibility$|text-anchor$)/;
/** Characters that make an XML file unreadable. */
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function element(name: string, attributes: Readonly<Record<string, string | number>>): SVGElement {
  const made = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  return made;
}

function stylesToAttributes(node: SVGElement): void {
  const { style } = node;
  for (const name of Array.from(style).filter((name) => PRESENTATION.test(name))) {
    node.setAttribute(name, style.getPropertyValue(name));
  }
  if (style.translate) {
    const shift = `translate(${Number.parseFloat(style.translate)})`;
    node.setAttribute("transform", `${shift} ${node.getAttribute("transform") ?? ""}`);
  }
  for (const name of node.getAttributeNames()) {
    if (name === "style" || name.startsWith("data-")) node.removeAttribute(name);
  }
}

/** Moves the layers of a drawn plot into one picture. Built from nodes, so text never passes through a parser. */
function gather(plot: HTMLElement, { width, height }: Format): SVGElement {
  const box = { width: toPixels(width), height: toPixels(height) };
  const viewBox = `0 0 ${box.width} ${box.height}`;
  const picture = element("svg", { width: `${width}mm`, height: `${height}mm`, viewBox });
  // The box is rounded to whole pixels, so the white must reach a little beyond it.
  const sheet = { x: -2, y: -2, width: box.width + 4, height: box.height + 4, fill: PAPER.surface };
  picture.append(element("rect", sheet), ...plot.querySelectorAll(".main-svg > :not(.draglayer)"));
  // Plotly leaves paths without an outline, which some programs refuse.
  for (const empty of picture.querySelectorAll('path:not([d]), path[d=""]')) empty.remove();
  for (const node of picture.querySelectorAll<SVGElement>("*")) stylesToAttributes(node);
  return picture;
}

/** Draws a figure unseen. `adapt` may change it while it is still laid out. */
export async function pictureOf(
  figure: Figure,
  format: Format,
  adapt?: (plot: HTMLElement) => void,
): Promise<SVGElement> {
  const plotter = await import("../plot/plotly.ts");
  const stage = document.createElement("div");
  stage.className = "export-stage";
  stage.inert = true;
  stage.style.width = `${toPixels(format.width)}px`;
  stage.style.height = `${toPixels(format.height)}px`;
  document.body.append(stage);
  try {
    await plotter.draw(stage, figure);
    adapt?.(stage);
    // A copy, because plotly takes its own nodes apart when it is released.
    return gather(stage, format).cloneNode(true) as SVGElement;
  } finally {
    plotter.release(stage);
    stage.remove();
  }
}

/** A file that stands alone: no styles, no scripts, text as text, and its size in millimetres. */
export async function svgOf(figure: Figure, format: Format): Promise<Blob> {
  const text = new XMLSerializer()
    .serializeToString(await pictureOf(figure, format))
    .replace(NOT_XML, "\ufffd");
  return new Blob([`<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`], { type: "image/svg+xml" });
}
