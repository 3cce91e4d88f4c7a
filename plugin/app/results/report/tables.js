// The report's tables, colour keys and floor drawings.

function swatch(colour) {
  return html("span", {class: "swatch", style: `background:${colour}`});
}

function colourKeys(keys) {
  return html("p", {class: "keys quiet"},
    keys.map(({label, colour}) => html("span", {}, swatch(colour), named(label))));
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

// An image cannot use the page's font, so it gets a copy. Its size is known before it has loaded.
function floorDrawing(vehicle, floor) {
  const drawing = floor.drawing.replace("</svg>", `<style>${byId("font").textContent}</style></svg>`);
  const [, width, height] = drawing.match(/viewBox="0 0 (\d+) (\d+)"/);
  return html("img", {
    src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(drawing)}`,
    alt: tr("Floor layout of {}, trip {}", vehicle.name, floor.trip),
    style: `aspect-ratio: ${width} / ${height}`,
  });
}
