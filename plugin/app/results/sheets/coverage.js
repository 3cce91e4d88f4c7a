// Shares out a trip's work among as few zoomed panels as stay readable.

const panelWidth = 356;
const [shortestPanel, tallestPanel] = [120, 320];
// Pixels for a metre. At the least, a block of 150 m is still as long as a short name.
const [leastScale, mostScale] = [0.2, 0.8];
const loneStopScale = 0.4;
const [mostJobs, mostSteps] = [36, 32];

// Runs of jobs, each with the bounds of its stops and of the way between them.
function runsAtScale(vehicle, jobs, scale) {
  const runs = [];
  for (const job of jobs) {
    const pointsFrom = (point) => [job[0].at, ...lineBetween(vehicle, point, job.at(-1).departure)];
    const step = vehicle.steps.indexOf(job[0].step);
    const run = runs.at(-1);
    const grown = run && boundsOf(pointsFrom(run.jobs.at(-1).at(-1).departure), run.bounds);
    if (run && run.jobs.length < mostJobs && step - run.firstStep < mostSteps &&
        scaleToFit(grown, panelWidth, tallestPanel) >= scale) {
      run.jobs.push(job);
      run.bounds = grown;
    } else {
      runs.push({jobs: [job], bounds: boundsOf(pointsFrom(job[0].arrival)), firstStep: step});
    }
  }
  return runs;
}

// Each is {jobs, bounds, scale, height}.
function coverWork(vehicle, jobs) {
  let runs = runsAtScale(vehicle, jobs, leastScale);
  for (let scale = 1.15 * leastScale; scale < mostScale; scale *= 1.15) {
    const closer = runsAtScale(vehicle, jobs, scale);
    if (closer.length <= runs.length) runs = closer;
  }
  return runs.map(({jobs: own, bounds}) => {
    // A few stops need no more room than their streets do.
    const [room, closest] = own.length > 4 ? [tallestPanel, mostScale] : [1.5 * shortestPanel, loneStopScale];
    const scale = Math.min(scaleToFit(bounds, panelWidth, room), closest);
    const shown = Math.max(scale, Math.min(leastScale, scaleToFit(bounds, panelWidth, tallestPanel)));
    const least = Math.min(shortestPanel + 5 * own.length, tallestPanel);
    return {jobs: own, bounds, scale: shown,
            height: Math.round(Math.max(least,
              (bounds.bottom - bounds.top) * shown + 2 * panelMargin))};
  });
}
