// The timeline, the profiles along a route and the credibility curve, as SVG.

const chartWidth = 1120;
const seriesColours = ["#1f6fc5", "#e8820c", "#1a9850", "#8e44ad"];

const activities = {
  drive: {label: tr("Driving"), colour: "#a9c6e8"},
  serve: {label: tr("Serving"), colour: "#1f5fa8"},
  wait: {label: tr("Waiting"), colour: "#f0c24b"},
  transfer: {label: tr("Unloading or reloading"), colour: "#1d2530"},
  break: {label: tr("Break"), colour: "#4daf6e"},
};

function linearScale(low, high, from, to) {
  return (value) => from + (value - low) / (high - low || 1) * (to - from);
}

function multiples(step, low, high) {
  const values = [];
  for (let count = Math.ceil(low / step); count * step <= high + step * 1e-6; ++count) {
    values.push(count * step + 0);  // Adding 0 turns -0 into 0.
  }
  return values;
}

// [activity, from, to] for everything that a vehicle does.
function spansOf(vehicle) {
  const visits = vehicle.visits.filter((visit) => visit.depart !== null);
  return visits.flatMap((visit, index) => [
    ["drive", index ? visits[index - 1].depart : visit.arrive, visit.arrive],
    ["wait", visit.arrive, visit.start],
    [{unload: "transfer", reload: "transfer"}[visit.action] ?? visit.action, visit.start, visit.depart],
  ]).filter(([activity, from, to]) => to > from || activity === "transfer");
}

function timelineChart(vehicles) {
  const [left, top, rowHeight] = [150, 22, 26];
  const days = vehicles.map(spansOf);
  const times = days.filter((day) => day.length).flatMap((day) => [day[0][1], day.at(-1)[2]]);
  if (times.length === 0) return [];
  const rough = (Math.max(...times) - Math.min(...times)) / 12;
  const step = [300, 900, 1800, 3600, 7200].find((seconds) => seconds >= rough) ?? 14400;
  const first = Math.floor(Math.min(...times) / step) * step;
  const last = Math.ceil(Math.max(...times) / step) * step;
  const fromStart = (place) => (isRightToLeft ? chartWidth - place : place);
  const x = linearScale(first, last, fromStart(left), fromStart(chartWidth - 24));
  const height = top + rowHeight * vehicles.length;

  const grid = multiples(step, first, last).map((time) => [
    svg("line", {class: "grid", x1: x(time), x2: x(time), y1: top - 4, y2: height}),
    svg("text", {x: x(time), y: 12, "text-anchor": "middle"}, clock(time))]);
  const rows = vehicles.map((vehicle, row) => {
    const y = top + row * rowHeight + 3;
    const bars = Object.entries(activities).map(([name, {colour}]) => svg("path", {
      fill: colour,
      d: days[row].filter(([activity]) => activity === name)
        .map(([, from, to]) => [Math.min(x(from), x(to)), Math.max(Math.abs(x(to) - x(from)), name === "transfer" ? 2 : 0)])
        .map(([start, width]) => `M${start} ${y}h${width}v18h${-width}z`).join(""),
    }));
    return svg("g", {class: "day"}, svg("title", {}, vehicle.facts),
      svg("rect", {x: fromStart(6) - 6, y: y + 3, width: 12, height: 12, rx: 3, fill: vehicle.colour}),
      svg("text", {class: "name", x: fromStart(18), y: y + 13}, isolated(vehicle.name)), bars);
  });
  const used = new Set(days.flat().map(([activity]) => activity));
  return [
    html("div", {class: "scroll"}, svg("svg", {viewBox: `0 0 ${chartWidth} ${height}`}, grid, rows)),
    colourKeys(Object.keys(activities).filter((name) => used.has(name)).map((name) => activities[name])),
  ];
}

// `series` are {label, colour, points}. The y axis covers `yRange` at least.
function lineChart({series, xText, yText, height, yRange = [Infinity, -Infinity], markX = null}) {
  const bounds = boundsOf(series.flatMap((line) => line.points));
  const [least, most] = [Math.min(bounds.top, yRange[0]), Math.max(bounds.bottom, yRange[1])];
  const yStep = roundStep((most - least) / 5 || 1);
  const [low, high] = [Math.floor(least / yStep) * yStep, Math.ceil(most / yStep - 1e-6) * yStep];
  const floor = height - 24;
  const x = linearScale(bounds.left, bounds.right, 70, chartWidth - 24);
  const y = linearScale(low, high, floor, 8);

  const levels = multiples(yStep, low, high).map((value) => [
    svg("line", {class: "grid", x1: 70, x2: chartWidth - 24, y1: y(value), y2: y(value)}),
    svg("text", {x: 62, y: y(value) + 4, "text-anchor": isRightToLeft ? "start" : "end"}, yText(amount(value)))]);
  const xStep = roundStep((bounds.right - bounds.left) / 12 || 1);
  const ticks = multiples(xStep, bounds.left, bounds.right).map((value) =>
    svg("text", {x: x(value), y: height - 6, "text-anchor": "middle"}, xText(amount(value))));
  const lines = series.map(({colour, points}) => svg("polyline", {
    points: points.map((point) => `${x(point[0]).toFixed(1)},${y(point[1]).toFixed(1)}`).join(" "),
    fill: "none", stroke: colour, "stroke-width": 2, "stroke-linejoin": "round",
  }));
  const mark = markX === null ? null : svg("line",
    {x1: x(markX), x2: x(markX), y1: 8, y2: floor, stroke: inkColour, "stroke-dasharray": "4 4"});
  return svg("svg", {viewBox: `0 0 ${chartWidth} ${height}`}, levels, ticks, mark, lines);
}

// Steps at a stop, a ramp along a served street.
function loadSeries(plan, vehicle) {
  return plan.dimensions.map((name, dimension) => {
    const capacity = vehicle.capacity[dimension];
    if (!capacity) return null;
    const percent = (visit) => 100 * visit.load[dimension] / capacity;
    const points = vehicle.visits.flatMap((visit, index) => [
      [visit.metresAtArrival / 1000, percent(vehicle.visits[Math.max(index - 1, 0)])],
      [visit.metres / 1000, percent(visit)]]);
    const colour = seriesColours[dimension % seriesColours.length];
    return {label: tr("{}, of {}", name, amount(capacity)), colour, points};
  }).filter(Boolean);
}

function profileCharts(plan, vehicle) {
  const inKm = (value) => tr("{} km", value);
  const loads = loadSeries(plan, vehicle);
  const parts = loads.length === 0 ? [] : [
    html("h3", {}, tr("Load on board")),
    lineChart({series: loads, xText: inKm, yText: (value) => tr("{}%", value), yRange: [0, 100], height: 170}),
    colourKeys(loads)];
  if (vehicle.heights.length === 0) {
    return [...parts, html("p", {class: "quiet"}, tr("No elevation: the network has none along this route."))];
  }
  const points = vehicle.heights.map(([metres, height]) => [metres / 1000, height]);
  const lowest = boundsOf(points).top;
  return [...parts, html("h3", {}, tr("Elevation")),
    lineChart({series: [{colour: "#7a6a4f", points}], xText: inKm, yText: (value) => tr("{} m", value),
               yRange: [lowest, lowest + 20], height: 150})];
}

function credibilityChart(levels) {
  const series = [["planned", tr("Planned cost")], ["total", tr("With the drives that overflows add")]]
    .map(([key, label], index) => ({
      label, colour: seriesColours[index], points: levels.map((level) => [level.credibility, level[key]]),
    }));
  const markX = levels.find((level) => level.chosen)?.credibility ?? null;
  return [lineChart({series, xText: String, yText: String, height: 240, markX}), colourKeys(series)];
}
