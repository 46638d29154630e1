
// The figures. Blue and orange stay apart in every common kind of colour blindness, and in grey each ramp darkens.

const RAMPS = {
  positive: [[255, 255, 255], [171, 208, 230], [62, 142, 196], [8, 58, 122]],
  negative: [[255, 255, 255], [253, 205, 150], [230, 120, 30], [140, 50, 4]],
};

function colour(value) {
  const ramp = value < 0 ? RAMPS.negative : RAMPS.positive;
  const place = Math.min(1, Math.abs(value)) * (ramp.length - 1);
  const below = Math.min(ramp.length - 2, Math.floor(place));
  return ramp[below].map((channel, c) => channel + (ramp[below + 1][c] - channel) * (place - below));
}

function raster(svg, columns, rows, value, box) {
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  const image = new ImageData(columns, rows);
  for (let i = 0; i < columns * rows; i++) image.data.set([...colour(value(i)), 255], 4 * i);
  canvas.getContext("2d").putImageData(image, 0, 0);
  draw(svg, "image", { ...box, href: canvas.toDataURL(), preserveAspectRatio: "none" });
  draw(svg, "rect", { ...box, class: "axis" });
}

function heatMap({ cells, signed, sizes, first_of_cell: firstOfCell, values }) {
  const grid = Int8Array.from(atob(values), (character) => character.charCodeAt(0));
  const p = sizes.reduce((a, b) => a + b);
  const named = p <= 60;
  const labels = named ? firstOfCell.map((i) => brief(nameOf(i), 18)) : [];
  const margin = named ? 34 + 6.2 * largest(labels.map((label) => label.length)) : 72;
  const side = Math.min(WIDTH - margin - 96, 60 * p + 180);
  const left = margin + (WIDTH - margin - 96 - side) / 2;
  const top = 8;
  const each = signed ? "" : ` Each cell is the mean |r| between two runs of about ${count(Math.round(p / cells), "parameter")}.`;
  const svg = figure("Posterior correlation", top + side + (named ? margin : 48),
    `The correlation matrix in block order, with the blocks outlined. Colour outside the outlines is correlation that the blocks cut.${each}`);
  raster(svg, cells, cells, (i) => grid[i] / 100, { x: left, y: top, width: side, height: side });

  const x = scale(0, p, left, left + side, 1);
  const y = scale(0, p, top, top + side, 1);
  let start = 0;
  const outlines = sizes.map((length) => {
    const edge = x(length) - left;
    start += length;
    return `M${x(start) - edge} ${y(start) - edge}h${edge}v${edge}h${-edge}z`;
  });
  draw(svg, "path", { class: "outline", d: outlines.join(""), "stroke-width": clamp(side / sizes.length / 12, 0.4, 1.6) });

  const size = clamp(side / p - 2, 8, 12);
  labels.forEach((label, k) => {
    draw(svg, "text", { x: left - 5, y: y(k + 0.5) + size / 3, "text-anchor": "end", "font-size": size }, label);
    upright(svg, x(k + 0.5), top + side + 5, label, size);
  });
  if (named) x.ticks = y.ticks = [];
  xAxis(svg, x, top + side, "Parameters in block order", named ? margin - 6 : 38);
  yAxis(svg, y, left, left, "Parameters in block order", named ? margin - 14 : 56);

  const low = signed ? -1 : 0;
  const key = { x: left + side + 20, y: top + 22, width: 14, height: Math.min(240, side - 30) };
  raster(svg, 1, 101, (i) => 1 - ((1 - low) * i) / 100, key);
  draw(svg, "text", { class: "title", x: key.x, y: top + 11 }, signed ? "r" : "mean |r|");
  const level = scale(low, 1, key.y + key.height, key.y);
  for (const [value, label] of level.ticks) draw(svg, "text", { x: key.x + 20, y: level(value) + 4 }, label);

  const describe = (cell) => {
    const first = listed.get(firstOfCell[cell]);
    return `${signed ? "" : "from "}${some([firstOfCell[cell]])}${first ? ` (block ${first.block})` : ""}`;
  };
  hover(svg, (px, py) => {
    const [column, row] = [x.invert(px), y.invert(py)].map((place) => Math.floor((place * cells) / p));
    if (Math.min(row, column) < 0 || Math.max(row, column) >= cells) return null;
    const value = fixed(grid[row * cells + column] / 100, 2);
    return `${describe(row)}\n${describe(column)}\n${signed ? "r" : "mean |r|"} = ${value}`;
  });
}

function silhouette({ first, chosen, widths }) {
  const last = first + widths.length - 1;
  const svg = figure("Number of blocks", 290,
    `The mean silhouette width of each candidate cut of the tree. It is largest at N = ${whole(chosen)}.`);
  const wide = last > 100 * first;
  const x = wide ? logScale(first, last, 72, WIDTH - 20) : scale(first - 0.5, last + 0.5, 72, WIDTH - 20, 1);
  const low = Math.min(0, smallest(widths));
  const y = scale(low, low + 1.14 * (largest(widths) - low || 1), 244, 8);
  yAxis(svg, y, x.from, x.to, "Mean silhouette width");
  xAxis(svg, x, y.from, `Number of blocks, N${wide ? " (log scale)" : ""}`);
  draw(svg, "polyline", { class: "curve", points: widths.map((w, k) => `${x(first + k).toFixed(1)},${y(w).toFixed(1)}`).join(" ") });
  if (widths.length <= 80) widths.forEach((w, k) => draw(svg, "circle", { class: "mark", cx: x(first + k), cy: y(w), r: 2.6 }));
  const best = widths[chosen - first];
  draw(svg, "path", { class: "cut", d: `M${x(chosen)} ${y.from}V${y(best)}` });
  draw(svg, "circle", { class: "chosen", cx: x(chosen), cy: y(best), r: 5 });
  const at = clamp(x(chosen), x.from + 66, x.to - 66);
  draw(svg, "text", { class: "title chosen", x: at, y: y(best) - 11, "text-anchor": "middle" }, `N = ${whole(chosen)}, width ${fixed(best, 3)}`);
  hover(svg, (px) => {
    const n = clamp(Math.round(x.invert(px)), first, last);
    return `N = ${whole(n)}\nmean width ${fixed(widths[n - first], 4)}`;
  });
}

function dendrogram({ branches, merges, cut, line, label }) {
  const complete = branches.every(({ size }) => size === 1);
  const labels = branches.map(({ size, some: first }) => (size === 1 ? brief(nameOf(first[0]), 18) : `(${whole(size)})`));
  const foot = 34 + 6.2 * largest(labels.map((text) => text.length));
  const shown = complete ? "The dendrogram" : `The top ${branches.length} branches of the dendrogram`;
  const sizes = complete ? "" : " A number in brackets counts the parameters under a branch.";
  const where = cut === 0 ? " The blocks are not a cut of it."
    : ` The dashed line is the cut into ${count(cut, "cluster")}${cut > branches.length ? ", which lies below the merges shown" : ""}.`;
  const svg = figure("Tree", 270 + foot, `${shown} (${label}).${where}${sizes}`);
  const x = scale(-0.7, branches.length - 0.3, 72, WIDTH - 20);
  const y = scale(0, 1.04 * Math.max(merges[merges.length - 1].height, line) || 1, 270, 8);
  x.ticks = [];
  yAxis(svg, y, x.from, x.to, "Height");
  xAxis(svg, x, y.from, complete ? "Parameters" : "Branches", foot - 6);
  const nodes = branches.map((_, k) => [x(k), y(0)]);
  for (const { left: a, right: b, height } of merges) {
    draw(svg, "path", { class: "branch", d: `M${nodes[a]}V${y(height)}H${nodes[b][0]}V${nodes[b][1]}` });
    nodes.push([(nodes[a][0] + nodes[b][0]) / 2, y(height)]);
  }
  labels.forEach((text, k) => upright(svg, x(k), y.from + 5, text, branches.length > 45 ? 10 : 11));
  if (cut > 0) draw(svg, "path", { class: "cut", d: `M${x.from} ${y(line)}H${x.to}` });
  hover(svg, (px) => {
    const branch = branches[Math.round(x.invert(px))];
    return branch && some(branch.some, branch.size);
  });
}

function blockSizes() {
  const counts = Object.entries(data.sizes).map(([size, blocks]) => [Number(size), blocks]);
  const [least, most] = [counts[0][0], counts[counts.length - 1][0]];
  const svg = figure("Block sizes", 210, least === most
    ? `Every block has ${count(most, "parameter")}.`
    : `The ${count(data.block_count, "block")} have from ${whole(least)} to ${whole(most)} parameters.`);
  const x = scale(0.4, most + 0.6, 72, WIDTH - 20, 1);
  const y = scale(0, 1.05 * largest(counts.map(([, blocks]) => blocks)), 164, 8, 1);
  yAxis(svg, y, x.from, x.to, "Blocks");
  const width = clamp(0.76 * (x(1) - x(0)), 2, 60);
  draw(svg, "path", { class: "mark", d: counts.map(([size, blocks]) => `M${x(size) - width / 2} ${y(0)}V${y(blocks)}h${width}V${y(0)}z`).join("") });
  xAxis(svg, x, y.from, "Parameters in a block");
  hover(svg, (px) => {
    const near = counts.find(([size]) => Math.abs(x(size) - px) <= Math.max(4, width / 2));
    return near && `${count(near[1], "block")} of ${count(near[0], "parameter")}`;
  });
}

function forecast({ cost, max_tau: maxTau, slowest, sequential, componentwise, single_block: single }) {
  const rows = [["These blocks", cost], ["As many sequential blocks", sequential], ["One parameter at a time", componentwise], ["All in one block", single]];
  const svg = figure("Mixing forecast", 180,
    `The best-case cost of random-walk Metropolis with conditional proposals; lower is better. The slowest parameter is ${slowest}, ` +
    `with an autocorrelation time of ${whole(maxTau)} sweeps. The forecast takes the posterior for a Gaussian of known covariance, ` +
    "and does not see funnels, bounds or several modes, on which real samplers are slower. Nor does it count a joint move.");
  const x = scale(0, 1.12 * largest(rows.map((row) => row[1])), 200, WIDTH - 20);
  rows.forEach(([name, value], k) => {
    const y = 8 + 31 * k;
    draw(svg, "text", { class: "title", x: x.from - 8, y: y + 15, "text-anchor": "end" }, name);
    draw(svg, "rect", { class: k === 0 ? "mark" : "other", x: x.from, y, width: x(value) - x.from, height: 21 });
    draw(svg, "text", { x: x(value) + 6, y: y + 15 }, whole(value));
  });
  xAxis(svg, x, 134, "Model evaluations, at best, for one effective draw of the slowest parameter");
}
