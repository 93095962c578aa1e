// A cell's loops and steps in a site's kernel, against Node's kernel. Linux only: it reads the CPU time of threads.
// Usage: node bench/site-kernel.mjs [Chromium] [Firefox] [steps] (after a build).
import { readdirSync, readFileSync } from 'node:fs';
import { LOOPS } from './loops.mjs';
import { testSupport } from './support.mjs';

const { launchBrowser, launchFirefox, notebookOf, SiteTab, startSite, TestKernel } = await testSupport(
  'browser',
  'firefox',
  'kernel',
  'site',
  'site-kernel',
);

const SIMULATOR =
  "import { Simulator, Project, assets } from 'dynlab'; const sim = await Simulator.create();";
const STEPS = {
  'steps of a pendulum': [
    `${SIMULATOR} const pole = (await sim.loadUrdf(assets['pendulum.urdf'], { fixed: true })).joint('pivot');`,
    'for (let i = 0; i < 2e5; i++) { pole.applyTorque(1 - pole.state.omega); sim.step(); }',
  ],
  'steps of boxes in contact': [
    `${SIMULATOR} sim.addPlane(); const boxes = [0.5, 1.5, 2.5].map((z) => sim.addBox({ size: [1, 1, 1], position: [0, 0, z] }));`,
    'for (let i = 0; i < 2000; i++) { boxes[2].applyForce([Math.sin(i / 20), 0, 0]); sim.step(); }',
  ],
  'awaited steps of a Project': [
    `${SIMULATOR} const proj = await Project.create({ headless: true }); const ball = proj.addSphere({});`,
    'for (let i = 0; i < 5e4; i++) { ball.applyForce([0, 0, 9]); await proj.step({ realTime: false }); }',
  ],
};

/** The CPU time so far of each thread of a process and of its descendants [ms]. */
function threadTimes(pid = process.pid, times = new Map()) {
  try {
    for (const thread of readdirSync(`/proc/${pid}/task`)) {
      const read = (name) => readFileSync(`/proc/${pid}/task/${thread}/${name}`, 'utf8').trim().split(' ');
      if (pid !== process.pid) times.set(thread, Number(read('schedstat')[0]) / 1e6);
      for (const child of read('children').filter(Boolean)) threadTimes(child, times);
    }
  } catch {
    // It has just ended.
  }
  return times;
}

/** Of the thread that worked most [ms]. */
async function timeOf(kernel, code) {
  const before = threadTimes();
  await kernel.value(code);
  return Math.max(...[...threadTimes()].map(([thread, time]) => time - (before.get(thread) ?? 0)));
}

/** The kernels take turns, so that both meet the same load. Each one's best counts: the first rounds warm the code up. */
async function compare(kernels, name, [earlier, loop]) {
  const best = kernels.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < (name in STEPS ? 10 : 3); round++)
    for (const [i, kernel] of kernels.entries()) {
      if (round === 0 || name in LOOPS) await kernel.value(earlier);
      best[i] = Math.min(best[i], await timeOf(kernel, loop));
    }
  return `${(best[1] / best[0]).toFixed(2)} × ${best[0].toFixed(0)} ms`;
}

const site = await startSite({ files: { 'a.ipynb': notebookOf('1') } });
const asked = process.argv.slice(2);
const BROWSERS = { Chromium: launchBrowser, Firefox: launchFirefox };
const named = Object.keys(BROWSERS).filter((name) => asked.includes(name));
for (const name of named.length > 0 ? named : Object.keys(BROWSERS)) {
  const [node, browser] = [await TestKernel.start(), await BROWSERS[name]()];
  try {
    const tab = await SiteTab.open(await browser.newPage(), site.labUrl());
    const kernels = [node, await tab.startKernel()];
    for (const each of Object.entries(asked.includes('steps') ? STEPS : { ...LOOPS, ...STEPS }))
      console.log(`${name}: ${each[0]}`.padEnd(48), await compare(kernels, ...each));
  } finally {
    await Promise.all([node.close(), browser.close()]);
  }
}
await site.stop();
