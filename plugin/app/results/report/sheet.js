// A driver's sheet: for each trip a map, the floor layout, and the visits with directions.

const actionWords = {
  start: "Leave ", serve: "", unload: "Unload at ", reload: "Reload at ", end: "Finish at ",
};

function directionLines(steps = []) {
  return steps.map(([words, street, metres]) => html("div", {class: "steps"},
    words, street ? [" ", named(street)] : null, metres > 0 ? `, ${distance(metres)}` : null));
}

function visitWords(visit) {
  if (visit.action === "break") {
    return [`Break of ${Math.round((visit.depart - visit.start) / 60)} min`];
  }
  const words = [actionWords[visit.action], ...visitName(visit)];
  if (visit.kind === "street") {
    words.unshift("Serve ");
    words.push(` for ${distance(visit.metres - visit.metres_at_arrival)}`);
  }
  if (visit.note) words.push(`, ${visit.note}`);
  if (visit.start - visit.arrive >= 60) words.push(`, wait until ${clock(visit.start)}`);
  return words;
}

function visitTable(plan, visits, withDirections) {
  const columns = [
    {title: "No.", numeric: true}, {title: "Where"},
    {title: "Arrive", numeric: true}, {title: "Leave", numeric: true},
    ...plan.dimensions.flatMap((name) =>
      [{title: name, numeric: true}, {title: "On board", numeric: true}]),
    {title: "Done"}];
  return table(columns, visits.map((visit) => ({
    class: isWork(visit) ? "" : "site",
    cells: [
      String(visit.seq),
      [...directionLines(withDirections ? visit.steps : []),
       html("div", {class: "visit"}, visitWords(visit)),
       ...directionLines(withDirections ? visit.service_steps : [])],
      visit.action === "start" ? "" : clock(visit.arrive),
      visit.action === "end" ? "" : clock(visit.depart),
      ...plan.dimensions.flatMap((_, dimension) =>
        [isWork(visit) ? amount(visit.amount[dimension]) : "", amount(visit.load[dimension])]),
      isWork(visit) ? html("span", {class: "tick"}) : ""],
  })));
}

// Adds the sheet to `holder`, which must be on show, since a map takes its size from the page.
function addSheet(holder, plan, scene, vehicle, withDirections) {
  const sheet = html("article", {class: "sheet"},
    html("h2", {}, swatch(vehicle.colour), named(vehicle.name), " · ", named(plan.title)),
    html("p", {}, vehicle.facts));
  holder.append(sheet);
  for (const trip of new Set(vehicle.visits.map((visit) => visit.trip))) {
    const visits = vehicle.visits.filter((visit) => visit.trip === trip);
    const map = html("div", {class: "map"});
    const floors = vehicle.floors.filter((floor) => floor.trip === trip);
    sheet.append(html("h3", {}, `Trip ${trip}`), map,
      html("div", {class: "floors"}, floors.map((floor) => floorDrawing(vehicle, floor))),
      visitTable(plan, visits, withDirections));
    new PlanMap(map, {...scene, unserved: [], unservedLines: new Path2D()})
      .show(routeShapes(plan, vehicle, visits));
  }
}
