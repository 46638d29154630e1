// The traces of the worst parameters. Colours are those of Okabe and Ito, and the key names each chain.

const CHAIN_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c8c8c"];
const TRACE_HEIGHT = 150;

function traces(all) {
  const svg = figure("How did the worst parameters move?", all.length * TRACE_HEIGHT + 30,
    "The trial run, chain by chain. A line joins the means of short stretches, and its band is one standard deviation " +
    "within them. Chains that mix well overlap, and neither drift nor differ in width. Of many chains, eight are shown.");
  all.forEach(({ index, lines }, k) => {
    const top = k * TRACE_HEIGHT + 26;
    const edge = (line, sign) => line.means.map((mean, i) => mean + sign * line.deviations[i]);
    const low = smallest(lines.flatMap((line) => edge(line, -1)));
    const high = largest(lines.flatMap((line) => edge(line, 1)));
    const x = scale(0, largest(lines.map((line) => line.ends.at(-1))), 84, WIDTH - 150, 1);
    const y = scale(low, high, top + TRACE_HEIGHT - 52, top);
    y.ticks = y.ticks.filter((tick, i) => i % 2 === 0).map(([value, label]) => [value, label.length > 9 ? minus(value.toPrecision(3)) : label]);
    yAxis(svg, y, x.from, x.to, "");
    xAxis(svg, x, y.from, k === all.length - 1 ? "Draws after any burn-in" : "");
    draw(svg, "text", { class: "title", x: x.from, y: top - 9 }, brief(nameOf(index + 1), 80));
    lines.forEach((line, c) => {
      const middles = line.ends.map((end, i) => (end + (i ? line.ends[i - 1] : 0)) / 2);
      const points = (values) => values.map((value, i) => `${x(middles[i]).toFixed(1)},${y(value).toFixed(1)}`);
      const band = [...points(edge(line, 1)), ...points(edge(line, -1)).reverse()];
      draw(svg, "polygon", { class: "band", fill: CHAIN_COLOURS[c], points: band.join(" ") });
      draw(svg, "polyline", { class: "trace", stroke: CHAIN_COLOURS[c], points: points(line.means).join(" ") });
      draw(svg, "path", { class: "trace", stroke: CHAIN_COLOURS[c], d: `M${x.to + 10} ${top + 13 * c + 2}h14` });
      draw(svg, "text", { x: x.to + 28, y: top + 13 * c + 6, "font-size": 11 }, brief(line.chain.split("/").slice(line.chain.startsWith("chain ") ? 0 : -1).join("/"), 20));
    });
  });
}
