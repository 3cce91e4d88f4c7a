// Fills the page from the plan and connects its controls.

const scene = buildScene();
const overviewMap = new MovableMap(byId("map"), scene);

function showHeadlines() {
  setTexts({
    "title": plan.title, "subtitle": plan.subtitle, "translation": translationNotice(),
    "show-overview": tr("Overview"), "show-sheets": tr("Drivers' sheets"), "timeline-title": tr("The day"),
    "profile-title": tr("Along the route of"), "directions-title": tr("Street-by-street directions"),
    "print-one": tr("Print this sheet"), "print-all": tr("Print all sheets"),
  });
  for (const id of ["legend", "sheet-vehicle"]) byId(id).ariaLabel = tr("Vehicles");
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

function showTables() {
  for (const {key, title, note, columns, rows} of plan.tables) {
    const hasCurve = key === "credibility" && plan.credibility.length > 1;
    byId(key === "year" ? "year" : "tables").append(html("section", {id: `table-${key}`},
      html("h2", {}, title),
      note ? html("p", {class: "quiet"}, note) : null,
      hasCurve ? credibilityChart(plan.credibility) : null,
      longTable(columns, rows)));
  }
  const drawings = plan.vehicles.flatMap((vehicle) => vehicle.floors.map((floor) => floorDrawing(vehicle, floor)));
  if (drawings.length === 0) return;
  byId("tables").append(html("section", {id: "floors"},
    html("h2", {}, tr("Floor layouts")), html("div", {class: "floors"}, drawings)));
}

function showProfile() {
  const vehicle = plan.vehicles[byId("profile-vehicle").value];
  byId("profile").replaceChildren(...profileCharts(plan, vehicle));
}

// -1 for all vehicles.
function chooseVehicle(index) {
  byId("legend").querySelectorAll("button")
    .forEach((button, place) => button.setAttribute("aria-pressed", place === index + 1));
  overviewMap.show(scene.routes[index] ?? null);
  if (index < 0) return;
  byId("profile-vehicle").value = byId("sheet-vehicle").value = index;
  showProfile();
}

function showVehicles() {
  const entry = (index, ...children) =>
    Object.assign(html("button", {}, ...children), {onclick: () => chooseVehicle(index)});
  fill(byId("legend"), {}, [
    entry(-1, tr("All vehicles")),
    plan.vehicles.map((vehicle, index) => entry(index,
      swatch(vehicle.colour), named(vehicle.name), html("div", {class: "quiet"}, vehicle.brief))),
    scene.routes.some((route) => route.servesStreets)
      ? html("p", {class: "quiet"}, tr("Thick lines are served, thin ones only driven.")) : null]);
  for (const id of ["profile-vehicle", "sheet-vehicle"]) {
    fill(byId(id), {}, plan.vehicles.map((vehicle, value) => html("option", {value}, vehicle.name)));
  }
  if (plan.vehicles.length === 0) {
    for (const id of ["timeline-section", "profile-section", "show-sheets"]) byId(id).hidden = true;
    return;
  }
  byId("timeline").append(...timelineChart(plan.vehicles));
  showProfile();
}

async function showSheets(vehicles) {
  await fontsReady;
  byId("sheets").replaceChildren(...vehicles.map((vehicle) => driverSheet(vehicle, byId("with-directions").checked)));
}

// On a narrow screen a page is shown whole, and smaller.
function fitPages() {
  const pageWidth = 820;
  byId("sheets").style.setProperty("--page-zoom", Math.min(document.body.clientWidth / pageWidth, 1));
}

function showChosenSheet() {
  return showSheets([plan.vehicles[byId("sheet-vehicle").value]]);
}

function showPage(forDrivers) {
  byId("overview").hidden = forDrivers;
  byId("drivers").hidden = !forDrivers;
  byId("show-overview").setAttribute("aria-pressed", !forDrivers);
  byId("show-sheets").setAttribute("aria-pressed", forDrivers);
  return forDrivers ? showChosenSheet() : overviewMap.show(overviewMap.focus);
}

async function printSheets(vehicles) {
  await showSheets(vehicles);
  await Promise.all([...byId("sheets").querySelectorAll("img")].map((image) => image.decode()));
  window.print();
}

function connectControls() {
  byId("show-overview").onclick = () => showPage(false);
  byId("show-sheets").onclick = () => showPage(true);
  byId("profile-vehicle").onchange = showProfile;
  byId("sheet-vehicle").onchange = byId("with-directions").onchange = showChosenSheet;
  byId("print-one").onclick = () => printSheets([plan.vehicles[byId("sheet-vehicle").value]]);
  byId("print-all").onclick = () => printSheets(plan.vehicles);
  window.onresize = () => {
    fitPages();
    const {clientWidth} = byId("map");
    if (clientWidth > 0 && clientWidth !== overviewMap.width) overviewMap.show(overviewMap.focus);
  };
}

showHeadlines();
showVehicles();
showTables();
chooseVehicle(-1);
connectControls();
fitPages();
if (document.fonts.size > 0) fontsReady.then(() => overviewMap.draw());
