// The driver's page: the next stop, the way there, and the day's list.

const [vehicle] = plan.vehicles;
const jobs = vehicle.steps.flatMap(jobsOf).slice(1);
const ticks = new Ticks(jobs.length);
const [mapWidth, mapHeight] = [280, 210];

function sideWords({hand}) {
  return hand && (hand === "left" ? tr("on the left") : tr("on the right"));
}

function jobTitle([visit]) {
  if (!isWork(visit)) return siteWords(visit);
  return visit.kind === "stop" && visit.name ? named(visit.name) : streetName(visit.step);
}

// Where the vehicle stands, so that the navigator leads to the planned side of the block.
function navigatorLink(visit) {
  const [lon, lat] = unproject(vehicle.line[visit.arrival]).map((degrees) => degrees.toFixed(5));
  const isApple = /iPhone|iPad|Macintosh/.test(navigator.userAgent);
  const href = isApple ? `https://maps.apple.com/?daddr=${lat},${lon}` : `geo:${lat},${lon}?q=${lat},${lon}`;
  return html("a", {id: "navigate", href}, tr("Open in the navigator"));
}

function showCard(job) {
  const [visit] = job;
  const away = visit.metresAtArrival - vehicle.visits[visit.seq - 1].metres;
  const isStop = visit.kind === "stop";
  const where = [isStop && visit.name && streetName(visit.step), isStop && sideWords(visit),
                 visit.kind === "street" && visit.step.work,
                 away >= 5 && tr("{} ahead", distance(away))];
  const details = isWork(visit) ? stopDetails(visit) : [];
  byId("next").replaceChildren();
  fill(byId("next"), {}, [
    isWork(visit) ? numberBadge(job) : null,
    html("div", {class: "heading"}, html("h1", {}, jobTitle(job)), html("p", {}, listed(where))),
    html("p", {}, listed([clock(visit.start), isStop && named(visit.id), details.length && details])),
    navigatorLink(visit)]);
}

// A long drive shows only its end, where the streets matter.
function showMap(job) {
  const [visit] = job;
  const way = lineBetween(vehicle, vehicle.visits[visit.seq - 1].departure, visit.arrival)
    .filter((point) => gap(point, visit.at) < 450);
  const bounds = boundsOf([visit.at, ...way,
    ...lineBetween(vehicle, visit.arrival, job.at(-1).departure)]);
  const panel = new Panel(bounds, mapWidth, mapHeight,
    Math.min(scaleToFit(bounds, mapWidth, mapHeight), 0.9));
  drawJobs(panel, vehicle, [job]);
  byId("map").replaceChildren(panel.element);
}

// The first street is driven only from the stop before, and the last only as far as this one.
function showWay([visit]) {
  const before = vehicle.visits[visit.seq - 1];
  const steps = vehicle.steps.slice(vehicle.steps.indexOf(before.step), vehicle.steps.indexOf(visit.step) + 1);
  const parts = steps.map((step, index) => {
    const line = lineBetween(vehicle, index ? step.point : before.departure, steps[index + 1]?.point ?? visit.arrival);
    const goesOn = index === 0 && step.turn ? {turn: "straight", remark: ""} : {};
    return {...step, ...goesOn, metres: lengthOf(line)};
  });
  byId("way").replaceChildren(...parts.filter((part, index) => part.turn && (index > 0 || part.metres >= 5))
    .map((part) => streetRow(part, false)));
}

function showDay() {
  const job = jobs[ticks.place];
  if (job) {
    showCard(job);
    showMap(job);
    showWay(job);
  } else {
    byId("next").replaceChildren(html("h1", {class: "heading"}, tr("The day is done.")));
    for (const id of ["map", "way"]) byId(id).replaceChildren();
  }
  [...byId("list").children].forEach((item, index) => {
    item.firstChild.checked = ticks.done[index];
    item.setAttribute("aria-current", index === ticks.place);
  });
  byId("progress").textContent = tr("{} of {} done", ticks.done.filter(Boolean).length, jobs.length);
  byId("done").disabled = byId("skip").disabled = !job;
  byId("back").disabled = ticks.place === 0;
  byId("forgetful").hidden = ticks.isKept;
}

function change(edit, toTop = true) {
  return () => {
    edit();
    ticks.save();
    showDay();
    if (toTop) window.scrollTo(0, 0);
  };
}

function listItem(job, index) {
  const tick = html("input", {type: "checkbox", "aria-label": tr("Done")});
  tick.onchange = change(() => {
    ticks.done[index] = tick.checked;
    if (tick.checked && index === ticks.place) ticks.advance();
  }, false);
  const button = html("button", {}, isWork(job[0]) ? [numberBadge(job), " "] : null,
    listed([jobTitle(job), job[0].kind === "stop" && sideWords(job[0])]));
  button.onclick = change(() => { ticks.place = index; });
  return html("li", {}, tick, button, html("span", {class: "quiet"}, clock(job[0].start)));
}

function setUp() {
  setTexts({
    "done": tr("Done"), "back": tr("Previous"), "skip": tr("Skip"), "reset": tr("Clear the ticks"),
    "list-title": tr("The day"),
    "forgetful": tr("This viewer forgets the ticks when it is closed. Save the file and open it in a browser."),
    "credit": smallPrint,
  });
  fill(byId("vehicle"), {}, [named(vehicle.name)]);
  fill(byId("crew"), {}, listed([vehicle.date, vehicle.driver, vehicle.plate].filter(Boolean).map(named)));
  fill(byId("list"), {}, jobs.map(listItem));
  byId("done").onclick = change(() => {
    ticks.done[ticks.place] = true;
    ticks.advance();
  });
  byId("skip").onclick = change(() => ticks.advance());
  byId("back").onclick = change(() => { ticks.place -= 1; });
  byId("reset").onclick = change(() => {
    if (!window.confirm(tr("Clear the ticks"))) return;
    ticks.done.fill(false);
    ticks.place = 0;
  });
  byId("day").hidden = false;
  showDay();
}

const shown = fontsReady.then(setUp);
