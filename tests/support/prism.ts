const subcolumn = (cells) =>
  `<Subcolumn>${cells.map((cell) => (/\*$/.test(cell) ? `<d Excluded="1">${cell.slice(0, -1)}</d>` : `<d>${cell}</d>`)).join("")}</Subcolumn>`;

const column = (tag, title, subcolumns) =>
  `<${tag}><Title>${title}</Title>${subcolumns.map(subcolumn).join("")}</${tag}>`;

/** A .pzfx file. `x` and each of `y` are lists of subcolumns, and a cell that ends with * is excluded. */
export function prismFile(...tables) {
  const xml = tables.map(
    ({ title = "Data 1", type = "XY", format = "replicates", x, y }, at) =>
      `<Table ID="Table${at}" YFormat="${format}" TableType="${type}"><Title>${title}</Title>
${x ? column("XColumn", "Minutes", x) : ""}
${Object.entries(y)
  .map(([name, subcolumns]) => column("YColumn", name, subcolumns))
  .join("\n")}</Table>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>
<GraphPadPrismFile xmlns="http://graphpad.com/prism/Prism.htm" PrismXMLVersion="5.00">${xml.join("\n")}</GraphPadPrismFile>`;
}
