// What the reports of a day and of a week both say in words and figures.

function showFacts() {
  setTexts({"title": plan.title, "subtitle": plan.subtitle, "translation": translationNotice()});
  fill(byId("tiles"), {}, plan.tiles.map(({label, value, change, is_saving, note}) => html("div", {class: "tile"},
    html("span", {class: "quiet"}, label), html("strong", {}, value),
    change ? html("div", {class: is_saving ? "change saving" : "change"}, change) : null,
    html("span", {class: "quiet"}, note))));
  fill(byId("alerts"), {}, plan.alerts.map(({text, grave}) => html("li", grave ? {class: "grave"} : {}, text)));
}

// Thousands of rows would hold up the page, so those after the first wait for a click.
function longTable(columns, rows) {
  const firstRows = 500;
  const tableOf = (some) => table(columns, some.map((row) => row.map(named)));
  const holder = html("div", {class: "scroll"}, tableOf(rows.slice(0, firstRows)));
  if (rows.length > firstRows) {
    holder.append(Object.assign(html("button", {}, tr("Show all {} rows", amount(rows.length))),
      {onclick: () => holder.replaceChildren(tableOf(rows))}));
  }
  return holder;
}

function tableSection({key, title, note, columns, rows}, chart = null) {
  return html("section", {id: `table-${key}`},
    html("h2", {}, title), note ? html("p", {class: "quiet"}, note) : null, chart, longTable(columns, rows));
}
