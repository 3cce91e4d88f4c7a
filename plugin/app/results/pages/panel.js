// A map of part of a route, as SVG: streets with their names, arrows, and numbered stops.

const panelMargin = 24;

// Pixels for a metre at which `bounds` fill a panel.
function scaleToFit({left, top, right, bottom}, width, height) {
  return Math.min((width - 2 * panelMargin) / (right - left || 1),
    (height - 2 * panelMargin) / (bottom - top || 1));
}

// Moved to the side on which traffic keeps, so that the way there and the way back both show.
function inItsLane(line) {
  const shift = plan.keeps_left ? -2 : 2;
  const points = line.filter((point, index) => index === 0 || gap(line[index - 1], point) > 0);
  const unit = (from, to) =>
    (from && to ? [0, 1].map((axis) => (to[axis] - from[axis]) / gap(from, to)) : null);
  const aside = ([x, y], [east, south]) => [x - shift * south, y + shift * east];
  return points.flatMap((point, index) => {
    const [before, after] = [unit(points[index - 1], point), unit(point, points[index + 1])];
    if (!before || !after) return [aside(point, before ?? after ?? [0, 0])];
    const sameWay = before[0] * after[0] + before[1] * after[1];
    if (sameWay < -0.5) return [aside(point, before), aside(point, after)];
    return [aside(point, [0, 1].map((axis) => (before[axis] + after[axis]) / (1 + sameWay)))];
  });
}

class Panel {
  constructor(bounds, width, height, scale) {
    Object.assign(this, {width, height, scale, space: new LabelSpace(width, height), lanes: []});
    this.centre = [(bounds.left + bounds.right) / 2, (bounds.top + bounds.bottom) / 2];
    [this.ground, this.labels] = [svg("g"), svg("g")];
    this.element = svg("svg", {class: "panel", viewBox: `0 0 ${width} ${height}`, role: "img",
                               "aria-label": tr("Map of the route")}, this.ground, this.labels);
    const [across, down] = [width / 2 / scale, height / 2 / scale];
    this.streets = streets.filter(({bounds: {left, top, right, bottom}}) =>
      right > this.centre[0] - across && left < this.centre[0] + across &&
      bottom > this.centre[1] - down && top < this.centre[1] + down);
    this.addScaleBar();
  }

  toScreen([x, y]) {
    return [(x - this.centre[0]) * this.scale + this.width / 2,
      (y - this.centre[1]) * this.scale + this.height / 2];
  }

  // The parts of a line that are in view, in pixels, without the points that no eye could tell apart.
  visibleParts(line) {
    const beyond = ([x, y]) => (x < -9) + 2 * (x > this.width + 9) + 4 * (y < -9) +
      8 * (y > this.height + 9);
    const parts = [];
    let last = null;
    line.forEach((ground, index) => {
      const point = this.toScreen(ground);
      if (last && gap(last, point) < 1.5 && index < line.length - 1) return;
      if (last && !(beyond(last) & beyond(point))) {
        if (parts.at(-1)?.at(-1) === last) parts.at(-1).push(point); else parts.push([last, point]);
      }
      last = point;
    });
    return parts;
  }

  addPath(kind, parts) {
    const d = parts.map((part) => `M${part.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(" ")}`).join("");
    if (d) this.ground.append(svg("path", {class: kind, d}));
  }

  addLines(kind, lines) {
    this.addPath(kind, lines.flatMap((line) => this.visibleParts(line)));
  }

  addStreets(withMinor = true) {
    const linesOf = (isMain) => this.streets.filter((street) => street.isMain === isMain)
      .map(({line}) => line);
    if (withMinor) this.addLines("minor", linesOf(false));
    this.addLines("main", linesOf(true));
  }

  addRoute(line, served = []) {
    const lanesOf = (lines) => lines.flatMap((one) => this.visibleParts(one)).map(inItsLane);
    this.lanes = lanesOf([line]);
    this.addPath("served", lanesOf(served));
    this.addPath("route", this.lanes);
    for (const lane of this.lanes) this.space.avoid(lane);
  }

  addText(kind, text, {x, y, angle}) {
    const place = `translate(${x.toFixed(1)} ${y.toFixed(1)}) rotate(${(angle * 180 / Math.PI).toFixed(1)})`;
    this.labels.append(svg("text", {class: kind, transform: place, y: 3.3}, text));
  }

  addScaleBar() {
    const metres = roundStep(30 / this.scale);
    const [length, y] = [metres * this.scale, this.height - 8];
    const width = textWidth(distance(metres), "9px");
    this.labels.append(svg("path", {class: "bar", d: `M6 ${y - 3}v3h${length}v-3`}));
    this.addText("scale", distance(metres), {x: length + 10 + width / 2, y, angle: 0});
    this.space.take({x: (length + width + 12) / 2, y, width: length + width + 12, height: 13,
      angle: 0});
  }

  // In a corner, such as the panel's letter.
  addTitle(text) {
    const width = textWidth(text, "bold 10px") + 10;
    const x = isRightToLeft ? this.width - width / 2 : width / 2;
    this.addBadge("title", text, this.space.take({x, y: 8, width, height: 16, angle: 0}));
  }

  addBadge(kind, text, box) {
    const {x, y, width, height} = box;
    this.labels.append(svg("rect", {class: kind, x: x - width / 2 + 0.5, y: y - height / 2 + 0.5,
                                    width: width - 1, height: height - 1, rx: 3}));
    this.addText(kind, text, box);
  }

  addDots(kind, points, radius) {
    for (const [x, y] of points.map((point) => this.toScreen(point))) {
      if (!this.space.holds([x, y])) continue;
      this.labels.append(svg("circle", {class: kind, cx: x, cy: y, r: radius}));
      this.space.take(squareAt([x, y], 2 * radius));
    }
  }

  // A label with a line to its point.
  addCallout(kind, text, point) {
    const anchor = this.toScreen(point);
    if (!this.space.holds(anchor)) return;
    const letterSpacing = isRightToLeft ? 0.6 * text.length : 0;
    const box = this.space.placeNear(anchor, textWidth(text, "bold 10px") + letterSpacing + 7, 14);
    if (!box) return;
    this.ground.append(svg("path", {class: "leader", d: `M${anchor.join(" ")} ${box.x} ${box.y}`}));
    this.addBadge(kind, text, box);
  }

  addSites(visits) {
    const sites = [...new Map(visits.filter(isSite).map((visit) => [visit.id, visit])).values()];
    this.addDots("site", sites.map((site) => site.at), 4);
    for (const site of sites) this.addCallout("site", shortened(site.name || site.id), site.at);
  }

  // Stops that follow each other on one spot of the map share a label.
  addNumbers(vehicle, jobs) {
    const groups = [];
    for (const job of jobs) {
      const served = servedLines(vehicle, job).flat();
      const at = served.length ? pointAlong(served, lengthOf(served) / 2) : job[0].at;
      const last = groups.at(-1);
      if (last?.step === job[0].step && gap(last.at, at) * this.scale < 12) last.to = job.at(-1).seq;
      else groups.push({at, step: job[0].step, from: job[0].seq, to: job.at(-1).seq});
    }
    this.addDots("stop", jobs.flat().filter((visit) => visit.kind === "stop")
      .map((visit) => visit.at), 2.6);
    for (const {at, from, to} of groups) this.addCallout("number", numberRange(from, to), at);
  }

  addArrows(spacing) {
    for (const lane of this.lanes) {
      const length = lengthOf(lane);
      for (let along = Math.min(spacing, length) / 2; along < length - 4; along += 4) {
        const [x, y, angle] = pointAlong(lane, along);
        const isStraight = gap(pointAlong(lane, Math.max(along - 4, 0)),
          pointAlong(lane, along + 4)) > 7.6;
        if (!isStraight || !this.space.isFree(squareAt([x, y], 6))) continue;
        this.space.take(squareAt([x, y], 6));
        this.ground.append(svg("path", {class: "arrow", d: "M5 0-3.5 3.6-2 0-3.5-3.6z",
                                        transform: `translate(${x} ${y}) rotate(${angle * 180 / Math.PI})`}));
        along += spacing;
      }
    }
  }

  // `driven` are {name, line} of the route's own streets, which come first and stand beside it.
  addDrivenNames(driven) {
    this.named = new Set();
    for (const {name, line} of driven) {
      if (!name || this.named.has(name)) continue;
      const text = shortened(name);
      const width = textWidth(text, "bold 9px") + 2;
      const own = this.visibleParts(this.partNamed(line, name));
      const box = this.space.placeAlong(own, width, 11, [9, -9, 12, -12], 1.5) ??
        this.space.placeAlong([...own, ...this.linesNamed(name)], width, 11, [9, -9, 12, -12, 0], 3);
      if (!box) continue;
      this.named.add(name);
      this.addText("street driven", text, box);
    }
  }

  // A step may go on under another name.
  partNamed(line, name) {
    const corners = new Set(this.streets.filter((street) => street.name === name)
      .flatMap((street) => street.line.map(String)));
    const isOn = line.map((point) => corners.has(String(point)));
    return line.slice(Math.max(isOn.indexOf(true), 0), isOn.lastIndexOf(true) + 1);
  }

  linesNamed(name) {
    return chained(this.streets.filter((street) => street.name === name)
      .flatMap(({line}) => this.visibleParts(line)));
  }

  addOtherNames() {
    for (const name of new Set(this.streets.map((street) => street.name).reverse())) {
      if (!name || this.named.has(name)) continue;
      const text = shortened(name);
      const box = this.space.placeAlong(this.linesNamed(name), textWidth(text, "9px") + 8, 13, [0], 1);
      if (box && this.space.routeUnder(box) === 0) this.addText("street", text, box);
    }
  }
}

function isSite(visit) {
  return visit.kind === "depot" || visit.kind === "disposal";
}

function shortened(name) {
  return name.length > 30 ? `${name.slice(0, 28)}…` : name;
}

// The streets of some steps, those with work first.
function drivenStreets(vehicle, steps) {
  const lineOf = (step) => lineBetween(vehicle, step.point,
    vehicle.steps[vehicle.steps.indexOf(step) + 1]?.point ?? Infinity);
  return [...steps.filter((step) => step.work), ...steps.filter((step) => step.turn && !step.work)]
    .map((step) => ({name: step.street, line: lineOf(step)}));
}

// Draws some jobs that follow each other, with the way to the first and, fainter, on from the last.
function drawJobs(panel, vehicle, jobs) {
  const visits = jobs.flat();
  const [before, after] = [vehicle.visits[visits[0].seq - 1], vehicle.visits[visits.at(-1).seq + 1]];
  const steps = vehicle.steps.slice(vehicle.steps.indexOf(before.step),
    vehicle.steps.indexOf(visits.at(-1).step) + 1);
  panel.addStreets();
  const onward = after ? lineBetween(vehicle, visits.at(-1).departure, after.arrival) : [];
  panel.addPath("onward", panel.visibleParts(onward).map(inItsLane));
  panel.addRoute(lineBetween(vehicle, before.departure, visits.at(-1).departure),
    servedLines(vehicle, visits));
  if (isWork(before)) panel.addDots("from", [vehicle.line[before.departure]], 3);
  panel.addNumbers(vehicle, jobs.filter((job) => isWork(job[0])));
  panel.addSites([before, ...visits, after ?? before]);
  panel.addDrivenNames(drivenStreets(vehicle, steps));
  panel.addArrows(42);
  panel.addOtherNames();
}
