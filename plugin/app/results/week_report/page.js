// The week's page: its figures, a map of who is served on which days, and a link to each day.

// The map draws a district as it would a route that only serves.
function districtShapes(district) {
  const lines = district.lines.map(decodeLine);
  const marks = district.stops
    .map(([id, at]) => ({at: project(at), visit: {id, kind: "stop", action: "serve"}, vehicle: district}));
  return {
    vehicle: district, marks,
    points: [],
    driving: new Path2D(),
    serving: pathOf(lines),
    bounds: boundsOf(lines.flat().concat(marks.map((mark) => mark.at))),
  };
}

class DistrictMap extends MovableMap {
  drawWork(marks) {
    const inView = marks.filter(({at}) => this.isVisible(this.toScreen(at)));
    for (const {at, vehicle} of inView) this.dot(this.toScreen(at), inView.length > 500 ? 2.6 : 5, vehicle.colour);
  }

  describe({vehicle}) {
    return vehicle.name;
  }
}

const districts = plan.districts.map(districtShapes);
const districtMap = new DistrictMap(byId("map"), {...buildScene(), routes: districts});

// -1 for all districts.
function chooseDistrict(index) {
  byId("legend").querySelectorAll("button")
    .forEach((button, place) => button.setAttribute("aria-pressed", place === index + 1));
  districtMap.show(districts[index] ?? null);
}

function showDistricts() {
  const entry = (index, ...children) =>
    Object.assign(html("button", {}, ...children), {onclick: () => chooseDistrict(index)});
  fill(byId("legend"), {}, [
    entry(-1, tr("All days")),
    plan.districts.map(({colour, name, brief}, index) =>
      entry(index, swatch(colour), name, html("div", {class: "quiet"}, brief)))]);
}

showFacts();
setTexts({"days-title": tr("Each day's routes and drivers' sheets")});
fill(byId("day-links"), {}, plan.days.map(({name, page}) => html("a", {href: page}, name)));
fill(byId("tables"), {}, plan.tables.map((facts) => tableSection(facts)));
showDistricts();
chooseDistrict(-1);
window.onresize = () => districtMap.show(districtMap.focus);
