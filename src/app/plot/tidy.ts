/** Plotly sets each title beside its own tick labels, which leaves those of stacked plots ragged. */
function alignTitles(element: HTMLElement): void {
  const titles = Array.from(element.querySelectorAll<SVGElement>(".g-ytitle, .g-y2title"));
  for (const title of titles) title.style.translate = "";
  const drawn = titles.filter((title) => title.textContent !== "");
  const edges = drawn.map((title) => title.getBoundingClientRect().left);
  drawn.forEach((title, index) => {
    title.style.translate = `${Math.min(...edges) - edges[index]}px`;
  });
}

/** Plotly gives all ticks of an axis one exponent, which makes 0.2×10⁶ of 2×10⁵. */
function normaliseTicks(element: HTMLElement): void {
  for (const label of element.querySelectorAll(".xtick text, .ytick text, .y2tick text")) {
    const [lead, power] = [label.firstChild, label.querySelector("tspan")];
    const mantissa = /^(−?0\.\d+)×10/.exec(lead?.textContent ?? "")?.[1];
    if (!lead || !power || mantissa === undefined) continue;
    const written = `${mantissa}e${power.textContent}`.replaceAll("−", "-").replaceAll("\u200b", "");
    const [digits, exponent] = Number(written).toExponential().replaceAll("-", "−").split(/e\+?/);
    lead.textContent = `${digits}×10\u200b`;
    power.textContent = exponent;
  }
}

/** What plotly has no setting for, done to a plot that it has drawn. */
export function tidy(element: HTMLElement): void {
  normaliseTicks(element);
  alignTitles(element);
}
