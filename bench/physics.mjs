// dynlab beside MuJoCo's WebAssembly build and Rapier alone, on the same problems in one process: error beside time.
// Usage: npm run bench [-- part of a problem's name]
import { getHeapStatistics } from 'node:v8';
import { sceneInDynlab, sceneInMujoco } from './physics/contact-engines.mjs';
import { contactScenes } from './physics/contact-scenes.mjs';
import { DT, inDynlab, inMujoco, inRapier, pileInDynlab, pileInRapier } from './physics/engines.mjs';
import { chain, pile, problems } from './physics/problems.mjs';

const wanted = (name) => name.toLowerCase().includes((process.argv[2] ?? '').toLowerCase());

/** Runs from the start, and returns the microseconds a step after the first `skipped` seconds. */
function play(engine, seconds, skipped = 0) {
  const steps = Math.round(seconds / DT);
  engine.reset();
  for (let i = Math.round(skipped / DT); i > 0; i--) engine.step();
  const start = performance.now();
  for (let i = 0; i < steps; i++) engine.step();
  return (1000 * (performance.now() - start)) / steps;
}

/** Each engine's best time. They take turns, so a busy machine slows all alike. */
function race(engines, seconds, rounds, skipped = 0) {
  const best = engines.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [i, engine] of engines.entries()) best[i] = Math.min(best[i], play(engine, seconds, skipped));
  }
  return best;
}

/** The bytes that a step allocates, as the median of many runs of ten. A run with a collection in it is far below that. */
function garbage(engine) {
  const used = () => getHeapStatistics().used_heap_size;
  const runs = Array.from({ length: 21 }, () => {
    const [first, start] = [used(), used()];
    for (let i = 0; i < 10; i++) engine.step();
    return (used() - start - (start - first)) / 10;
  });
  return runs.sort((a, b) => a - b)[10];
}

const micros = (time) => `${time < 100 ? time.toFixed(1) : Math.round(time)} µs`;
const table = {};

for (const problem of problems.filter(({ name }) => wanted(name))) {
  const exact = problem.answer ? undefined : inMujoco(problem, 100);
  if (exact) play(exact, problem.seconds);
  const answer = problem.answer ?? exact.angles();
  const engines = [await inDynlab(problem), inMujoco(problem)];
  const times = race(engines, problem.seconds, 150);
  engines.push(inRapier(problem));
  times.push(...race([engines[2]], problem.seconds, 4));
  const cell = (i) => {
    const angles = engines[i].angles();
    // Rapier's joints do not count turns, so errors are compared within one.
    const error = Math.max(
      ...answer.map((angle, k) =>
        Math.abs(Math.atan2(Math.sin(angles[k] - angle), Math.cos(angles[k] - angle))),
      ),
    );
    return `${micros(times[i])}, ${error.toExponential(0)} rad`;
  };
  table[problem.name] = {
    dynlab: cell(0),
    MuJoCo: cell(1),
    Rapier: cell(2),
    ratio: `${(times[0] / times[1]).toFixed(2)} × MuJoCo`,
  };
}

for (const scene of contactScenes.filter(({ name }) => wanted(name))) {
  const engine = await sceneInDynlab(scene);
  const [ours, theirs] = race([engine, sceneInMujoco(scene)], scene.seconds, 6, scene.warm);
  table[scene.name] = {
    dynlab: micros(ours),
    MuJoCo: micros(theirs),
    ratio: `${(ours / theirs).toFixed(2)} × MuJoCo`,
    allocated: `${(garbage(engine) / 1000).toFixed(1)} kB`,
  };
}

for (const count of [100, 1000].filter((balls) => wanted(`${balls} balls in a pile`))) {
  const [ours, theirs] = race([await pileInDynlab(pile(count)), pileInRapier(pile(count))], 3, 8);
  table[`${count} balls in a pile`] = {
    dynlab: micros(ours),
    Rapier: micros(theirs),
    ratio: `${(ours / theirs).toFixed(2)} × Rapier`,
  };
}

if (wanted('links')) {
  // Moving gently, both take one integrator step a step, so this is the cost of the size alone.
  const arms = await Promise.all(
    [10, 100].map((count) =>
      inDynlab({ parts: chain(count), gravity: [0, 0, 0], driven: 1, torque: () => 0.001 }),
    ),
  );
  const [small, large] = race(arms, 0.2, 100);
  table['10 links'] = { dynlab: micros(small) };
  table['100 links'] = { dynlab: micros(large), ratio: `${(large / small).toFixed(1)} × 10 links` };
}

console.table(table, ['dynlab', 'MuJoCo', 'Rapier', 'ratio', 'allocated']);
