// Places the labels of a map, in pixels, so that none covers another.

const measuringPen = document.createElement("canvas").getContext("2d");

function textWidth(text, font) {
  measuringPen.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  return measuringPen.measureText(text).width;
}

// A box is {x, y, width, height, angle}, about its middle. This is half its extent along an axis.
function reachOf(box, axis) {
  return (box.width * Math.abs(Math.cos(box.angle - axis)) +
    box.height * Math.abs(Math.sin(box.angle - axis))) / 2;
}

function boxesMeet(one, other) {
  const [east, south] = [other.x - one.x, other.y - one.y];
  return [one.angle, one.angle + Math.PI / 2, other.angle, other.angle + Math.PI / 2].every((axis) =>
    Math.abs(east * Math.cos(axis) + south * Math.sin(axis)) <
      reachOf(one, axis) + reachOf(other, axis));
}

function squareAt([x, y], size) {
  return {x, y, width: size, height: size, angle: 0};
}

// Joins the lines that meet end to end, as the ways of one street do.
function chained(lines) {
  const chains = [];
  for (const line of lines) {
    let chain = line;
    for (let index = chains.length - 1; index >= 0; --index) {
      const other = chains[index];
      const turned = [...chain].reverse();
      const joined = [[other, chain], [chain, other], [other, turned], [turned, other]]
        .find(([head, tail]) => gap(head.at(-1), tail[0]) < 0.5);
      if (!joined) continue;
      chain = joined.flat();
      chains.splice(index, 1);
    }
    chains.push(chain);
  }
  return chains;
}

class LabelSpace {
  constructor(width, height) {
    Object.assign(this, {width, height, taken: [], routePoints: []});
  }

  holds([x, y], margin = 0) {
    return x >= margin && y >= margin && x <= this.width - margin && y <= this.height - margin;
  }

  isFree(box) {
    const [across, down] = [reachOf(box, 0), reachOf(box, Math.PI / 2)];
    return this.holds([box.x - across, box.y - down], 1) &&
      this.holds([box.x + across, box.y + down], 1) &&
      !this.taken.some((other) => boxesMeet(box, other));
  }

  take(box) {
    this.taken.push(box);
    return box;
  }

  // Labels may cover the route, but only where they find no better place.
  avoid(line) {
    const length = lengthOf(line);
    for (let along = 0; along < length && line.length > 1; along += 5) {
      const point = pointAlong(line, along);
      if (this.holds(point)) this.routePoints.push(point);
    }
  }

  routeUnder(box) {
    const [cos, sin] = [Math.cos(box.angle), Math.sin(box.angle)];
    return this.routePoints.filter(([x, y]) =>
      Math.abs((x - box.x) * cos + (y - box.y) * sin) < box.width / 2 + 1 &&
      Math.abs((y - box.y) * cos - (x - box.x) * sin) < box.height / 2 + 1).length;
  }

  // Takes the free one of {box, cost} that costs least; null if none is free.
  takeBest(choices) {
    let best = null;
    for (const {box, cost} of choices.sort((one, other) => one.cost - other.cost)) {
      if (best && cost >= best.cost) break;
      if (!this.isFree(box)) continue;
      const total = cost + 4 * this.routeUnder(box);
      if (!best || total < best.cost) best = {box, cost: total};
    }
    return best && this.take(best.box);
  }

  // An upright label as close to `anchor` as there is room for.
  placeNear([x, y], width, height) {
    const choices = [];
    for (let away = 5; away < 130; away += away < 30 ? 5 : 10) {
      for (let turn = 0; turn < 16; ++turn) {
        const angle = turn * Math.PI / 8;
        const middle = {x: x + Math.cos(angle) * (away + width / 2),
                        y: y + Math.sin(angle) * (away + height / 2)};
        choices.push({cost: away, box: {...middle, width, height, angle: 0}});
      }
    }
    return this.takeBest(choices);
  }

  // A label along a straight stretch of one of `lines`, `offsets` to its side. It may be longer than
  // the stretch by the factor `overhang`.
  placeAlong(lines, width, height, offsets, overhang) {
    const choices = [];
    for (const line of lines) {
      const length = lengthOf(line);
      const span = Math.min(width, length);
      if (span * overhang < width) continue;
      for (let start = (length - span) % 5 / 2; start + span <= length; start += 5) {
        const [from, middle, to] = [0, 0.5, 1].map((share) => pointAlong(line, start + share * span));
        const [x, y] = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
        const bend = gap(middle, [x, y]) + span - gap(from, to);
        if (!this.holds(middle) || bend > 4 * overhang) continue;
        const angle = Math.atan((to[1] - from[1]) / (to[0] - from[0] || 1e-6));
        const cost = 3 * bend + (width - span) / 4 +
          gap([x, y], [this.width / 2, this.height / 2]) / 20;
        for (const offset of offsets) {
          const beside = {x: x + offset * Math.sin(angle), y: y - offset * Math.cos(angle)};
          choices.push({cost, box: {...beside, width, height, angle}});
        }
      }
    }
    return this.takeBest(choices);
  }
}
