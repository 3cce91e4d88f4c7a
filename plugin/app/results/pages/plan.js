// The plan that the page carries, unpacked, and its geometry in metres east and south of its middle.

const plan = JSON.parse(byId("plan").textContent);
const metresPerDegree = 111195;
const metresEastPerDegree = metresPerDegree * Math.cos(plan.middle[1] * Math.PI / 180);

function project([lon, lat]) {
  return [(lon - plan.middle[0]) * metresEastPerDegree, (plan.middle[1] - lat) * metresPerDegree];
}

function unproject([x, y]) {
  return [plan.middle[0] + x / metresEastPerDegree, plan.middle[1] - y / metresPerDegree];
}

// Reads the "encoded polyline" format: differences in 1e-5 degrees, five bits a letter.
function decodeLine(text) {
  const points = [];
  let position = 0;
  const next = () => {
    let value = 0;
    for (let shift = 0, bits = 32; bits >= 32; shift += 5) {
      bits = text.charCodeAt(position++) - 63;
      value |= (bits & 31) << shift;
    }
    return value & 1 ? ~(value >> 1) : value >> 1;
  };
  for (let lat = 0, lon = 0; position < text.length;) {
    lat += next();
    lon += next();
    points.push(project([lon / 1e5, lat / 1e5]));
  }
  return points;
}

function gap(from, to) {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

function boundsOf(points, start = {}) {
  const bounds = {left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity, ...start};
  for (const [x, y] of points) {
    bounds.left = Math.min(bounds.left, x);
    bounds.right = Math.max(bounds.right, x);
    bounds.top = Math.min(bounds.top, y);
    bounds.bottom = Math.max(bounds.bottom, y);
  }
  return bounds.left <= bounds.right ? bounds : {left: 0, top: 0, right: 0, bottom: 0};
}

// The point so far along a line, or its end, with the angle of the line there.
function pointAlong(line, length) {
  let left = length;
  for (let index = 1; index < line.length; ++index) {
    const [from, to] = [line[index - 1], line[index]];
    const piece = gap(from, to);
    if (piece > 0 && (left <= piece || index === line.length - 1)) {
      const share = Math.min(left / piece, 1);
      return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]),
              Math.atan2(to[1] - from[1], to[0] - from[0])];
    }
    left -= piece;
  }
  return [...line.at(-1), 0];
}

function lengthOf(line) {
  return line.reduce((sum, point, index) => sum + (index ? gap(line[index - 1], point) : 0), 0);
}

function isWork(visit) {
  return visit.action === "serve";
}

function unpackVisit({times, metres, points, at, ...rest}, seq) {
  const [arrive, start, depart] = times;
  return {kind: "stop", action: "serve", ...rest, seq, at: project(at), arrive, start, depart,
          metresAtArrival: metres[0], metres: metres[1], arrival: points[0], departure: points[1]};
}

// A step without a turn is a call at a site, or a break.
function unpackStep(visits, [trip, point, first, count, turn, street, metres, remark, work]) {
  const step = {trip, point, visits: visits.slice(first, first + count), turn, street, metres,
    remark, work};
  for (const visit of step.visits) visit.step = step;
  return step;
}

for (const vehicle of plan.vehicles) {
  vehicle.line = decodeLine(vehicle.line);
  vehicle.visits = vehicle.visits.map(unpackVisit);
  vehicle.steps = vehicle.steps.map((step) => unpackStep(vehicle.visits, step));
}

function lineBetween(vehicle, firstPoint, lastPoint) {
  return vehicle.line.slice(firstPoint, lastPoint + 1);
}

function servedLines(vehicle, visits) {
  return visits.filter((visit) => visit.departure > visit.arrival)
    .map((visit) => lineBetween(vehicle, visit.arrival, visit.departure));
}

// What a driver takes as one piece of work: a stop, or the blocks of one step along a street.
function jobsOf(step) {
  const jobs = [];
  for (const visit of step.visits) {
    const goesOn = visit.kind === "street" && jobs.at(-1)?.[0].kind === "street";
    if (goesOn) jobs.at(-1).push(visit); else jobs.push([visit]);
  }
  return jobs;
}

const smallPrint = [plan.credit, translationNotice()].filter(Boolean).join(factSeparator);

const streets = [[plan.minor_streets, false], [plan.main_streets, true]].flatMap(([list, isMain]) =>
  list.flatMap(([name, lines]) => lines.split(" ").map((text) => {
    const line = decodeLine(text);
    return {name, isMain, line, bounds: boundsOf(line)};
  })));
