
// The tables that say how good the blocks are.

// Returns a function that adds a row. A column is its heading and whether it holds numbers. A cell is text or an element.
function table(parent, columns) {
  const element = html(html(parent, "div", { class: "scrolls" }), "table");
  const kind = (c) => (columns[c][1] ? { class: columns[c][0] === "Position" ? "number position" : "number" } : {});
  const head = html(html(element, "thead"), "tr");
  columns.forEach(([heading], c) => html(head, "th", { scope: "col", ...kind(c) }, heading));
  const body = html(element, "tbody");
  const add = (cells, attributes) => {
    const row = html(body, "tr", attributes);
    cells.forEach((cell, c) => html(row, "td", kind(c)).append(cell));
  };
  return Object.assign(add, { clear: () => body.replaceChildren() });
}

// A parameter's name, which opens its block when it is clicked.
function picker(position) {
  if (!listed.has(position) || !listed.get(position).block) return nameOf(position);
  const button = html(document.createDocumentFragment(), "button", { class: "pick" }, nameOf(position));
  button.addEventListener("click", () => showBlock(listed.get(position).block, position).scrollIntoView());
  return button;
}

// The columns that describe a parameter: heading, whether it is a number, and its cell.
function parameterColumns() {
  const any = (field) => [...listed.values()].some((row) => row[field] !== null);
  return [
    ["Block", true, (row) => row.block || `none (${row.reason})`],
    ["Position", true, (row) => row.position],
    ["Parameter", false, (row) => picker(row.position)],
    any("width") && ["Silhouette", true, (row) => fixed(row.width, 3)],
    any("tau") && ["τ at best", true, (row) => fixed(row.tau, 1)],
    any("rhat") && ["R-hat", true, (row) => fixed(row.rhat, 3)],
    any("ess") && ["ESS", true, (row) => (row.ess === null ? "" : whole(row.ess))],
  ].filter(Boolean);
}

function dependence({ inside, floor, cut }) {
  const body = document.getElementById("body");
  html(body, "h2", {}, "How much of the dependence lies inside the blocks?");
  const beyondChance = `pairs with |r| of at least ${fixed(floor, 2)}`;
  if (inside === null) {
    html(body, "p", {}, `There are no ${beyondChance}, so the draws show no dependence that chance would not.`);
  } else {
    html(body, "p", {}, `${fixed(100 * inside, 1)}% lies inside. That is the share of r², summed over the ${beyondChance}.`);
    html(html(body, "div", { class: "bar" }), "div").style.width = `${100 * inside}%`;
  }
  if (!cut.length) {
    if (inside !== null) html(body, "p", {}, "The blocks cut none of those pairs.");
    return;
  }
  const add = table(
    section("", "Table", "The strongest correlations that the blocks cut. The option --together joins a pair."),
    [["Parameter"], ["with"], ["Their blocks", true], ["r", true]]);
  for (const { first, second, r } of cut) {
    add([picker(first), picker(second), `${listed.get(first).block} and ${listed.get(second).block}`, fixed(r, 3)]);
  }
}

function slowest() {
  const columns = parameterColumns();
  const add = table(section("Which parameters will mix slowest?", "Table", data.forecast
    ? "The largest forecast autocorrelation times τ in these blocks, in sweeps. They are a best case, without a joint move."
    : "There is no forecast, so these are the parameters that mixed slowest in the trial run."), columns);
  for (const position of data.slowest) add(columns.map((column) => column[2](listed.get(position))));
}

function changes({ summary, moved, added, removed }) {
  const parent = section("What has changed?", "Table", summary);
  if (moved.length + added.length + removed.length === 0) return;
  const add = table(parent, [["Parameter"], ["Change"], ["Block now", true]]);
  for (const position of moved) add([picker(position), "moved", listed.get(position).block]);
  for (const position of added) add([picker(position), "came", listed.get(position).block]);
  for (const name of removed) add([name, "went", ""]);
}
