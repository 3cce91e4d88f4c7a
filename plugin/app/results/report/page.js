// Fills the page from the plan and connects its controls.

const scene = buildScene();
const overviewMap = new MovableMap(byId("map"), scene);

function showHeadlines() {
  showFacts();
  setTexts({
    "show-overview": tr("Overview"), "show-sheets": tr("Drivers' sheets"), "timeline-title": tr("The day"),
    "profile-title": tr("Along the route of"), "directions-title": tr("Street-by-street directions"),
    "print-one": tr("Print this sheet"), "print-all": tr("Print all sheets"),
  });
  for (const id of ["legend", "sheet-vehicle"]) byId(id).ariaLabel = tr("Vehicles");
}

function showTables() {
  for (const facts of plan.tables) {
    const hasCurve = facts.key === "credibility" && plan.credibility.length > 1;
    byId(facts.key === "year" ? "year" : "tables")
      .append(tableSection(facts, hasCurve ? credibilityChart(plan.credibility) : null));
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

// An address that ends in #print=NAME prints that vehicle's sheets, and in #print= those of all.
async function printWhatIsAsked() {
  const name = new URLSearchParams(location.hash.slice(1)).get("print");
  const vehicles = plan.vehicles.filter((vehicle) => name === "" || vehicle.name === name);
  if (vehicles.length === 0) return;
  byId("sheet-vehicle").value = plan.vehicles.indexOf(vehicles[0]);
  await showPage(true);
  await printSheets(vehicles);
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
printWhatIsAsked();
if (document.fonts.size > 0) fontsReady.then(() => overviewMap.draw());
