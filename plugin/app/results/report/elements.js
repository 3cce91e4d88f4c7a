// Builds page elements and writes figures. Users' text only ever becomes a text node.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat(2)) if (child !== null) element.append(child);
  return element;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function byId(id) {
  return document.getElementById(id);
}

// Isolates a name, so that a right-to-left one does not reorder the words around it.
function named(text) {
  return html("bdi", {}, text);
}

function swatch(colour) {
  return html("span", {class: "swatch", style: `background:${colour}`});
}

function colourKeys(keys) {
  return html("p", {class: "keys quiet"},
    keys.map(({label, colour}) => html("span", {}, swatch(colour), named(label))));
}

function clock(seconds) {
  if (seconds === null) return "–";
  const minutes = Math.round(seconds / 60);
  const twoDigits = (value) => String(value).padStart(2, "0");
  return `${twoDigits(Math.floor(minutes / 60) % 24)}:${twoDigits(minutes % 60)}`;
}

const amountFormat = new Intl.NumberFormat("en", {maximumFractionDigits: 2});

function amount(value) {
  return amountFormat.format(Math.abs(value) >= 100 ? Math.round(value) : value);
}

function distance(metres) {
  if (metres >= 1000) return `${(metres / 1000).toFixed(1)} km`;
  return `${metres < 50 ? Math.round(metres) : Math.round(metres / 10) * 10} m`;
}

// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
}

// `columns` are {title, numeric}. A row is a list of cells, or {cells, class}.
function table(columns, rows) {
  const align = (index) => (columns[index].numeric ? {class: "number"} : {});
  const line = (row) => html("tr", row.class ? {class: row.class} : {},
    (row.cells ?? row).map((cell, index) => html("td", align(index), cell)));
  return html("table", {},
    html("thead", {}, html("tr", {},
      columns.map((column, index) => html("th", align(index), named(column.title))))),
    html("tbody", {}, rows.map(line)));
}

function isWork(visit) {
  return visit.action === "serve";
}

// A visit's id and, where it has one, its name.
function visitName(visit) {
  return visit.name && visit.name !== visit.id
    ? [named(visit.name), " (", named(visit.id), ")"] : [named(visit.id)];
}

function floorDrawing(vehicle, floor) {
  return html("img", {
    src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(floor.drawing)}`,
    alt: `Floor layout of ${vehicle.name}, trip ${floor.trip}`,
  });
}
