// The rows of a driver's directions: one for each street, and a line for what to know at a stop.

// On a grid of 16. They show the turn as the driver sees it, so no language mirrors them.
const rightTurns = {
  slight_right: "M6 15V9l6-6M7.5 2.5h5v5",
  right: "M4 15V6h10M10.5 2.5 14 6l-3.5 3.5",
  sharp_right: "M4 15V3l9 9M13.5 7.5v5h-5",
};
const otherTurns = {
  start: "M8 11V2M4.5 5.5 8 2l3.5 3.5M5 14.5h6",
  straight: "M8 15V2M4.5 5.5 8 2l3.5 3.5",
  u_turn: "M12.5 15V6a3.75 3.75 0 0 0-7.5 0v7M2 10l3 3.2L8 10",
  roundabout: "M8 16v-4a4.5 4.5 0 1 1 .01 0M8 7.2v.6",
};

function turnWords(turn) {
  return {
    start: tr("Start"), straight: tr("Continue"), u_turn: tr("Turn round"),
    roundabout: tr("Enter the roundabout"),
    slight_left: tr("Bear left"), left: tr("Turn left"), sharp_left: tr("Turn sharp left"),
    slight_right: tr("Bear right"), right: tr("Turn right"), sharp_right: tr("Turn sharp right"),
  }[turn];
}

function turnArrow(turn) {
  const isMirrored = turn.endsWith("left") || (plan.keeps_left && turn in otherTurns);
  const d = otherTurns[turn] ?? rightTurns[turn.replace("left", "right")];
  return svg("svg", {class: "turn", viewBox: "0 0 16 16", role: "img", "aria-label": turnWords(turn),
    "data-turn": turn},
    svg("path", isMirrored ? {d, transform: "matrix(-1 0 0 1 16 0)"} : {d}));
}

function streetName(step) {
  return step.street ? named(step.street) : html("i", {}, tr("unnamed street"));
}

function numberBadge(visits) {
  return html("span", {class: "badge"}, numberRange(visits[0].seq, visits.at(-1).seq));
}

function streetRow(step, withWork = true) {
  const hasWork = withWork && step.work;
  const isSlipRoad = step.remark && !step.street && !["start", "roundabout"].includes(step.turn);
  const name = isSlipRoad ? null : html("span", {class: "name"}, streetName(step));
  const words = listed([step.remark, name]);
  const isNumbered = hasWork && step.visits.length > 0;
  return html("div", {class: hasWork ? "row work" : "row"},
    turnArrow(step.turn),
    html("span", {class: "words"}, isNumbered ? [numberBadge(step.visits), " "] : null, words,
      hasWork ? [tr(", "), html("span", {class: "task"}, step.work)] : null),
    html("span", {class: "time"}, isNumbered ? clock(step.visits[0].start) : ""),
    html("span", {class: "length"}, step.metres < 5 ? "" : distance(step.metres).split(/(\p{Nd}+)/u)
      .map((part, index) => (index % 2 ? html("span", {class: "digits"}, part) : part))),
    html("span", {class: hasWork ? "tick" : ""}));
}

function amounts(load) {
  return listed(plan.dimensions.map((name, index) => load[index] &&
    `${amount(load[index])} ${isolated(name)}`)).join("");
}

function siteWords(visit) {
  const name = visit.name || visit.id;
  const minutes = Math.round((visit.depart - visit.start) / 60);
  if (visit.action === "break") return tr("Break of {} min", minutes);
  if (visit.action === "start") return tr("Leave {}", name);
  if (plan.has_children && visit.action === "unload") return tr("Children get off at {}", name);
  if (plan.has_children && visit.action === "reload") return tr("Children board at {}", name);
  if (visit.action === "unload") return tr("Unload at {}", name);
  return visit.action === "reload" ? tr("Reload at {}", name) : tr("Finish at {}", name);
}

function siteRow(visit) {
  const takesLoad = plan.delivers && ["start", "reload"].includes(visit.action) && amounts(visit.load);
  const [from, to] = [clock(visit.action === "start" ? visit.start : visit.arrive),
    clock(visit.depart)];
  return html("div", {class: "row site"},
    html("span", {class: "words visit"},
      listed([siteWords(visit), takesLoad && tr("with {}", takesLoad)])),
    html("span", {class: "time"}, from === to || visit.action === "end" ? from : `${from}–${to}`));
}

// What sets a stop apart from a plain bin; often nothing.
function stopDetails(visit) {
  const pickup = visit.pickup && amounts(visit.pickup);
  return listed([
    plan.delivers && amounts(visit.amount),
    pickup && tr("pick up {}", pickup),
    visit.timing,
    visit.riders && [tr("children ({}):", visit.riders.length), " ", listed(visit.riders.map(named))],
    visit.note && html("b", {class: "note"}, named(visit.note)),
  ]);
}

function stopLine(visit) {
  const details = stopDetails(visit);
  const isNamed = visit.kind === "stop" && (visit.name || plan.delivers);
  if (details.length === 0 && !isNamed) return null;
  const isFirst = visit === visit.step.visits[0];
  return html("div", {class: "row stop"},
    html("span", {class: "words visit"}, numberBadge([visit]), " ",
      listed([isNamed && visitName(visit), details.length && details])),
    isFirst ? null : html("span", {class: "time"}, clock(visit.start)));
}

function stepRows(step) {
  if (!step.turn) return [siteRow(step.visits[0])];
  return [streetRow(step), ...jobsOf(step).map((job) => stopLine(job[0])).filter(Boolean)];
}
