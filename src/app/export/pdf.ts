// Arimo has the widths of Arial, and Greek and Cyrillic. It is under the SIL Open Font License, which allows embedding.
import fontAddress from "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf?url";
import { jsPDF } from "jspdf";
import { svg2pdf } from "svg2pdf.js";
import type { Figure } from "../plot/style.ts";
import { PRODUCT } from "../report/product.ts";
import type { Format } from "./paper.ts";
import { element, pictureOf } from "./svg.ts";

const FONT = "Arimo";
/** Plotly puts these around a superscript. */
const ZERO_WIDTH = /\u200b/g;

let fontFile: string | undefined;

/** Gives the page the font, so that text is measured as it will be printed, and returns the file a byte to a character. */
async function loadFont(): Promise<string> {
  const response = await fetch(fontAddress);
  if (!response.ok) throw new Error("Its font could not be loaded. Reload the page and try again.");
  const bytes = new Uint8Array(await response.arrayBuffer());
  document.fonts.add(await new FontFace(FONT, bytes).load());
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

/** Each line, superscript and subscript becomes a text of its own where the browser put it: svg2pdf misplaces nested ones. */
function runsOf(text: SVGTextElement): SVGElement[] {
  const runs: SVGElement[] = [];
  const walker = document.createTreeWalker(text, NodeFilter.SHOW_TEXT);
  let passed = 0;
  for (let node = walker.nextNode(); node !== null; node = walker.nextNode()) {
    const content = node.textContent ?? "";
    const first = content.search(/[^\s\u200b]/);
    if (first >= 0 && passed + first < text.getNumberOfChars()) {
      const { x, y } = text.getStartPositionOfChar(passed + first);
      const { fontSize, fill } = getComputedStyle(node.parentElement as Element);
      const run = element("text", {
        x,
        y,
        fill,
        "font-family": FONT,
        "font-size": fontSize,
        "xml:space": "preserve",
      });
      run.textContent = content.replace(ZERO_WIDTH, "").replace(/\s/g, " ").trim();
      runs.push(run);
    }
    passed += content.length;
  }
  return runs;
}

function splitTexts(plot: HTMLElement): void {
  // All are measured before any is replaced, or each would lay the page out again.
  const texts = Array.from(plot.querySelectorAll("text"), (text) => ({ text, runs: runsOf(text) }));
  for (const { text, runs } of texts) {
    const group = element("g", { transform: text.getAttribute("transform") ?? "" });
    group.append(...runs);
    text.replaceWith(group);
  }
}

/** A character without a glyph would silently be left out. */
function requireGlyphs(pdf: jsPDF, text: string): void {
  const font = pdf.getFont().metadata as { characterToGlyph: (code: number) => number };
  const missing = [...new Set(text)].filter(
    (character) => !font.characterToGlyph(character.codePointAt(0) ?? 0),
  );
  if (missing.length > 0)
    throw new Error(
      `Its font has no ${missing.slice(0, 8).join(" ")}. Reword the label, or save SVG or PNG.`,
    );
}

/** One page of the figure's size: vectors, and real text in an embedded font. */
export async function pdfOf({ data, layout }: Figure, format: Format): Promise<Blob> {
  fontFile ??= await loadFont();
  const { width, height } = format;
  const figure = { data, layout: { ...layout, font: { ...layout.font, family: FONT } } };
  const picture = await pictureOf(figure, format, splitTexts);
  const pdf = new jsPDF({
    unit: "mm",
    format: [width, height],
    orientation: width > height ? "landscape" : "portrait",
    compress: true,
    putOnlyUsedFonts: true,
  });
  pdf.setProperties({ creator: PRODUCT });
  pdf.addFileToVFS(`${FONT}.ttf`, fontFile);
  pdf.addFont(`${FONT}.ttf`, FONT, "normal");
  pdf.setFont(FONT);
  requireGlyphs(pdf, picture.textContent ?? "");
  await svg2pdf(picture, pdf, { x: 0, y: 0, width, height });
  return pdf.output("blob");
}
