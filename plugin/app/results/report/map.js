// The map: routes over the streets on a canvas, with panning, zooming and tips.

const marginPixels = 34;
const alarmColour = "#d7191c";
const inkColour = "#1d2530";

function pathOf(lines) {
  const path = new Path2D();
  for (const line of lines) {
    line.forEach(([x, y], index) => (index ? path.lineTo(x, y) : path.moveTo(x, y)));
  }
  return path;
}

function routeShapes(vehicle) {
  const services = servedLines(vehicle, vehicle.visits);
  const marks = vehicle.visits.map((visit) => ({at: visit.at, visit, vehicle}));
  return {
    vehicle, marks,
    points: vehicle.line,
    driving: pathOf([vehicle.line]),
    serving: pathOf(services),
    servesStreets: services.length > 0,
    bounds: boundsOf(vehicle.line.concat(marks.map((mark) => mark.at))),
  };
}

// Everything that the map draws, as paths.
function buildScene() {
  const lines = (texts) => pathOf(texts.map(decodeLine));
  const streetPath = (isMain) => pathOf(streets.filter((street) => street.isMain === isMain).map(({line}) => line));
  return {
    credit: plan.credit,
    mainStreets: streetPath(true),
    minorStreets: streetPath(false),
    extraLines: plan.extra_lines.map(({line, colour}) => ({path: lines([line]), colour})),
    extraPoints: plan.extra_points.map(({at, colour}) => ({at: project(at), colour})),
    routes: plan.vehicles.map(routeShapes),
    unservedLines: lines(plan.unserved.map((work) => work.line)),
    unserved: plan.unserved.map((work) => ({at: project(work.at), work})),
  };
}

class PlanMap {
  constructor(holder, scene) {
    this.holder = holder;
    this.scene = scene;
    this.focus = null;
    this.canvas = html("canvas", {role: "img", "aria-label": tr("Map of the routes")});
    holder.append(this.canvas, html("div", {class: "credit"}, scene.credit));
  }

  // Fits the map to one route and fades the rest; to everything when `route` is null.
  show(route) {
    this.focus = route;
    this.width = this.holder.clientWidth;
    this.height = this.holder.clientHeight;
    const corners = (route ? [route] : this.scene.routes)
      .flatMap(({bounds}) => [[bounds.left, bounds.top], [bounds.right, bounds.bottom]]);
    const {left, top, right, bottom} =
      boundsOf(corners.length ? corners : this.scene.unserved.map((mark) => mark.at));
    this.centre = [(left + right) / 2, (top + bottom) / 2];
    this.scale = Math.min((this.width - 2 * marginPixels) / Math.max(right - left, 200),
                          (this.height - 2 * marginPixels) / Math.max(bottom - top, 200));
    this.draw();
  }

  toScreen([x, y]) {
    return [(x - this.centre[0]) * this.scale + this.width / 2,
            (y - this.centre[1]) * this.scale + this.height / 2];
  }

  isVisible([x, y]) {
    return x > -10 && y > -10 && x < this.width + 10 && y < this.height + 10;
  }

  draw() {
    this.density = Math.max(window.devicePixelRatio, 1.5);
    this.canvas.width = this.width * this.density;
    this.canvas.height = this.height * this.density;
    this.pen = this.canvas.getContext("2d");
    this.pen.scale(this.density, this.density);
    this.pen.lineJoin = this.pen.lineCap = "round";
    const routes = this.focus ? [this.focus] : this.scene.routes;
    this.drawLines(routes);
    for (const route of routes) this.drawArrows(route);
    for (const {at, colour} of this.scene.extraPoints) this.dot(this.toScreen(at), 1.8, colour);
    const marks = routes.flatMap((route) => route.marks);
    this.drawWork(marks.filter((mark) => isWork(mark.visit)));
    this.drawUnserved();
    this.drawSites(marks);
    this.drawScaleBar();
  }

  drawLines(routes) {
    const {pen, scene} = this;
    const stroke = (path, colour, pixels, opacity = 1) => {
      Object.assign(pen, {strokeStyle: colour, lineWidth: pixels / this.scale, globalAlpha: opacity});
      pen.stroke(path);
    };
    pen.save();
    pen.translate(...this.toScreen([0, 0]));
    pen.scale(this.scale, this.scale);
    // Lines under one device pixel wide are drawn many times faster.
    const hairline = 1 / this.density;
    stroke(scene.minorStreets, "#c6cad0", this.scale > 0.25 ? 1.4 : hairline);
    stroke(scene.mainStreets, "#b4bac2", this.scale > 0.12 ? 2.4 : hairline);
    for (const {path, colour} of scene.extraLines) stroke(path, colour, 1, 0.45);
    for (const route of routes) {
      stroke(route.driving, route.vehicle.colour, route.servesStreets ? 1.2 : 2.2, 0.85);
      stroke(route.serving, route.vehicle.colour, this.scale > 0.08 ? 3.6 : 1.8);
    }
    stroke(scene.unservedLines, alarmColour, 3.6);
    pen.restore();
  }

  drawArrows({points, vehicle}) {
    const spacing = 110;
    let sinceLast = spacing / 2;
    for (let index = 1; index < points.length; ++index) {
      const [from, to] = [this.toScreen(points[index - 1]), this.toScreen(points[index])];
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      sinceLast += length;
      const middle = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
      if (sinceLast < spacing || length < 6 || !this.isVisible(middle)) continue;
      sinceLast = 0;
      const [dx, dy] = [(to[0] - from[0]) / length * 4.5, (to[1] - from[1]) / length * 4.5];
      this.pen.fillStyle = vehicle.colour;
      this.pen.beginPath();
      this.pen.moveTo(middle[0] + 1.3 * dx, middle[1] + 1.3 * dy);
      this.pen.lineTo(middle[0] - dx - dy, middle[1] - dy + dx);
      this.pen.lineTo(middle[0] - dx + dy, middle[1] - dy - dx);
      this.pen.fill();
    }
  }

  // Visits are numbered once few enough are in view.
  drawWork(marks) {
    const inView = marks.filter((mark) => this.isVisible(this.toScreen(mark.at)));
    const numbered = inView.length <= 90;
    for (const {at, visit, vehicle} of inView) {
      if (numbered) {
        this.dot(this.toScreen(at), 9, vehicle.colour, plainNumber(visit.seq));
      } else if (visit.kind === "stop") {
        this.dot(this.toScreen(at), inView.length > 2000 ? 1.4 : 3.2, vehicle.colour);
      }
    }
  }

  drawUnserved() {
    const inView = this.scene.unserved.map((mark) => this.toScreen(mark.at)).filter((at) => this.isVisible(at));
    for (const at of inView) {
      if (inView.length > 200) this.dot(at, 2.5, alarmColour); else this.dot(at, 7, alarmColour, "×");
    }
  }

  drawSites(marks) {
    const sites = marks.filter(({visit}) => isSite(visit));
    for (const {at, visit} of new Map(sites.map((mark) => [mark.visit.id, mark])).values()) {
      const [x, y] = this.toScreen(at);
      this.dot([x, y], 10, inkColour, visit.kind === "depot" ? "■" : "▲");
      this.caption(visit.name || visit.id, x, y - 20, "center");
    }
  }

  drawScaleBar() {
    const metres = roundStep(60 / this.scale);
    this.pen.fillStyle = inkColour;
    this.pen.fillRect(12, this.height - 12, metres * this.scale, 2);
    this.caption(distance(metres), 12, this.height - 22, "left");
  }

  dot([x, y], radius, colour, text = "") {
    const {pen} = this;
    Object.assign(pen, {fillStyle: colour, strokeStyle: "#fff", lineWidth: 1});
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
    if (radius > 3) pen.stroke();
    if (!text) return;
    Object.assign(pen, {fillStyle: "#fff", font: "bold 10px Rahyab, sans-serif", textAlign: "center",
                        textBaseline: "middle"});
    pen.fillText(text, x, y + 0.5, 2 * radius - 2);
  }

  caption(text, x, y, textAlign) {
    Object.assign(this.pen, {font: "12px Rahyab, sans-serif", textAlign, textBaseline: "middle",
                             fillStyle: inkColour, strokeStyle: "#fff", lineWidth: 3});
    this.pen.strokeText(text, x, y);
    this.pen.fillText(text, x, y);
  }
}

class MovableMap extends PlanMap {
  constructor(holder, scene) {
    super(holder, scene);
    this.tip = html("div", {class: "tip", hidden: ""});
    const button = (text, label, onclick) =>
      Object.assign(html("button", {"aria-label": label}, text), {onclick});
    holder.append(this.tip, html("div", {class: "zoom"},
      button("+", tr("Zoom in"), () => this.zoom(1.6)),
      button("−", tr("Zoom out"), () => this.zoom(1 / 1.6)),
      button("⌂", tr("Fit the routes"), () => this.show(this.focus))));
    this.canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.25 : 0.8, [event.offsetX, event.offsetY]);
    }, {passive: false});
    this.canvas.onpointerdown = (event) => {
      this.canvas.setPointerCapture(event.pointerId);
      this.grabbed = [event.offsetX, event.offsetY];
      this.explain(this.grabbed);
    };
    this.canvas.onpointermove = (event) => {
      const pointer = [event.offsetX, event.offsetY];
      if (event.buttons && this.grabbed) this.drag(pointer); else this.explain(pointer);
    };
    this.canvas.onpointerup = () => { this.grabbed = null; };
  }

  drawSoon() {
    this.tip.hidden = true;
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  drag(pointer) {
    for (const axis of [0, 1]) this.centre[axis] -= (pointer[axis] - this.grabbed[axis]) / this.scale;
    this.grabbed = pointer;
    this.drawSoon();
  }

  // Keeps the ground under `pointer` where it is.
  zoom(factor, pointer = [this.width / 2, this.height / 2]) {
    const scale = Math.min(Math.max(this.scale * factor, 0.0005), 12);
    const shift = 1 / this.scale - 1 / scale;
    this.centre[0] += (pointer[0] - this.width / 2) * shift;
    this.centre[1] += (pointer[1] - this.height / 2) * shift;
    this.scale = scale;
    this.drawSoon();
  }

  describe({visit, vehicle}) {
    return tr("{}, visit {} at {}", vehicle.name, visit.seq, clock(visit.arrive));
  }

  explain([x, y]) {
    const routes = this.focus ? [this.focus] : this.scene.routes;
    let nearest = null;
    let reach = 12;
    for (const mark of routes.flatMap((route) => route.marks).concat(this.scene.unserved)) {
      const [markX, markY] = this.toScreen(mark.at);
      const away = Math.hypot(markX - x, markY - y);
      if (away < reach) [nearest, reach] = [mark, away];
    }
    this.tip.hidden = !nearest;
    if (!nearest) return;
    const {visit, work} = nearest;
    this.tip.replaceChildren(...visitName(work ?? visit), html("br"),
      work ? tr("Not served: {}", work.reason) : this.describe(nearest));
    this.tip.style.left = `${Math.min(x + 12, this.width - 200)}px`;
    this.tip.style.top = `${Math.min(y + 12, this.height - 60)}px`;
  }
}
