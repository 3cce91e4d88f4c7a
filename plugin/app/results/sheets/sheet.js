// A driver's printed sheet. A trip has a small overview, then a row for each street, and a zoomed
// panel before the work that it covers.

function runTitle({jobs}) {
  return numberRange(jobs[0][0].seq, jobs.at(-1).at(-1).seq);
}

function tripOverview(vehicle, visits, runs) {
  const from = vehicle.visits[Math.max(visits[0].seq - 1, 0)];
  const line = lineBetween(vehicle, from.departure, visits.at(-1).departure);
  const bounds = boundsOf(line);
  const height = bounds.bottom - bounds.top > (bounds.right - bounds.left) / 2 ? 150 : 120;
  const scale = Math.min(scaleToFit(bounds, panelWidth, height + panelMargin), loneStopScale);
  const panel = new Panel(bounds, panelWidth, height, scale);
  panel.element.classList.add("whole");
  panel.addStreets(scale > 0.06);
  panel.addRoute(line);
  const frames = runs.map(({bounds: {left, top, right, bottom}}) => [[left, top], [right, bottom]]);
  panel.addPath("frame", frames.map((corners) => {
    const [[left, top], [right, bottom]] = corners.map((corner) => panel.toScreen(corner));
    return [[left - 3, top - 3], [right + 3, top - 3], [right + 3, bottom + 3],
      [left - 3, bottom + 3], [left - 3, top - 3]];
  }));
  panel.addSites([from, ...visits]);
  runs.forEach((run) => panel.addCallout("part", runTitle(run), run.jobs[run.jobs.length >> 1][0].at));
  panel.addArrows(50);
  return html("figure", {}, panel.element);
}

function zoomedPanel(vehicle, run) {
  const panel = new Panel(run.bounds, panelWidth, run.height, run.scale);
  panel.addTitle(runTitle(run));
  drawJobs(panel, vehicle, run.jobs);
  return html("figure", {}, panel.element);
}

function tripHeading(vehicle, trip, visits) {
  const from = vehicle.visits[Math.max(visits[0].seq - 1, 0)];
  const facts = tr("{} to {} · {}", clock(from.depart), clock(visits.at(-1).arrive),
    distance(visits.at(-1).metres - from.metres));
  return html("h3", {}, tr("Trip {}", trip), html("span", {}, factSeparator, facts));
}

function tripBlocks(vehicle, trip, withDirections) {
  const steps = vehicle.steps.filter((step) => step.trip === trip);
  const visits = steps.flatMap((step) => step.visits);
  const runs = coverWork(vehicle, steps.filter((step) => step.turn).flatMap(jobsOf));
  const floors = vehicle.floors.filter((floor) => floor.trip === trip);
  return [
    tripHeading(vehicle, trip, visits),
    tripOverview(vehicle, visits, runs),
    ...floors.map((floor) => html("figure", {}, floorDrawing(vehicle, floor))),
    ...steps.filter((step) => withDirections || !step.turn || step.work).flatMap((step) => [
      ...runs.filter((run) => run.jobs[0][0].step === step).map((run) => zoomedPanel(vehicle, run)),
      ...stepRows(step)])];
}

// What the scenario does not say is left as a line to write on.
function emptyPage(vehicle, number, count) {
  const field = (kind, label, value) => html("span", {class: kind},
    label, " ", value ? html("b", {}, named(value)) : html("span", {class: "blank"}));
  return html("div", {class: "page"},
    html("header", {},
      html("b", {class: "vehicle"}, named(vehicle.name)),
      field("plate", tr("Plate"), vehicle.plate),
      field("driver", tr("Driver"), vehicle.driver),
      vehicle.date ? html("span", {class: "date"}, vehicle.date) : field("date", tr("Date"), ""),
      html("span", {class: "page-number"}, tr("Page {} of {}", number, count))),
    html("div", {class: "columns"}),
    html("footer", {}, html("span", {}, named(plan.title), factSeparator, vehicle.facts),
      html("span", {}, smallPrint)));
}

function driverSheet(vehicle, withDirections) {
  const trips = [...new Set(vehicle.steps.map((step) => step.trip))];
  const key = html("div", {class: "key"},
    tr("Turn as a row's arrow shows, then follow the road for its distance."));
  const blocks = [key, ...trips.flatMap((trip) => tripBlocks(vehicle, trip, withDirections))];
  return html("article", {class: "sheet"},
    paginate(blocks, (number, count) => emptyPage(vehicle, number, count)));
}
