import { childrenOf, parseXml, type XmlElement } from "../xml.ts";
import { durationText, longestDuration } from "./times.ts";

/** The built-in formats that show a time and no date (ECMA-376, 18.8.30), without their seconds and AM or PM. */
const BUILT_IN = { 18: "h:mm", 19: "h:mm", 20: "h:mm", 21: "h:mm", 45: "mm:ss", 46: "[h]:mm", 47: "mm:ss" };
const NUMBER_CELL =
  /<((?:\w+:)?c)(\s[^<>]{0,400}?)(?<!\/)>((?:<(?:\w+:)?f\b[^<>]*(?:\/>|>[^<]*<[^<>]*>))?<(?:\w+:)?v>)([^<]+)/g;

/** Faulty styles need not stop the numbers from being read. */
function stylesIn(xml: string): XmlElement | undefined {
  try {
    return parseXml(xml);
  } catch {
    return undefined;
  }
}

function durationLimits(styles: string): number[] {
  const root = stylesIn(styles);
  const formats = new Map(Object.entries(BUILT_IN));
  for (const { attributes } of childrenOf(childrenOf(root, "numFmts")[0]))
    formats.set(attributes.numFmtId, attributes.formatCode);
  return childrenOf(childrenOf(root, "cellXfs")[0]).map(({ attributes }) =>
    longestDuration(formats.get(attributes.numFmtId) ?? ""),
  );
}

function withDurationsAsText(sheet: string, limits: readonly number[]): string {
  return sheet.replace(
    NUMBER_CELL,
    (cell, tag: string, attributes: string, opening: string, value: string) => {
      const limit = limits[Number(/\ss=["'](\d+)/.exec(attributes)?.[1])];
      const isDuration = Math.abs(Number(value)) < limit && !/\st=["'][^n]/.test(attributes);
      if (!isDuration) return cell;
      return `<${tag}${attributes.replace(/\st=["']n["']/, "")} t="str">${opening}${durationText(Number(value))}`;
    },
  );
}

/**
 * read-excel-file makes a date of every duration, and knows the calendar of 1904 only when it is turned on by "1".
 * The parts of the workbook are mended before it sees them.
 */
export function mendTimes(parts: Map<string, Uint8Array>): void {
  const text = (name: string): string => new TextDecoder().decode(parts.get(name));
  const put = (name: string, xml: string): unknown => parts.set(name, new TextEncoder().encode(xml));
  put(
    "xl/workbook.xml",
    text("xl/workbook.xml").replace(/(\sdate1904\s*=\s*["'])\s*true\s*/, (_, start) => `${start}1`),
  );
  const limits = durationLimits(text("xl/styles.xml"));
  if (!limits.some((limit) => limit > 0)) return;
  for (const name of parts.keys()) {
    if (/^xl\/worksheets\/[^/]*\.xml$/.test(name)) put(name, withDurationsAsText(text(name), limits));
  }
}
