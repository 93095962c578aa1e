/**
 * The library on a real site, in each browser: the tutorials, the live view and the hand-in. By default each browser runs
 * one tutorial. DYNLAB_SITE_TUTORIALS=all runs them all, and a list such as 03,10 runs those.
 */
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { parseHTML } from 'linkedom';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packageRoot } from '../project/node/files/paths.js';
import { ALL_CASES, BROWSERS } from './support/browsers.js';
import { cli, temporaryFolder } from './support/kernel.js';
import { kernelCheck } from './support/lab.js';
import { notebookOf, ON_DEMAND, type RunningSite, startSite } from './support/site.js';
import { SiteTab, until } from './support/site-kernel.js';
import { command, downloadOf, openNotebook, runNotebook } from './support/site-notebook.js';
import { missing } from './support/tools.js';
import {
  code,
  expectClaims,
  names,
  outputsOf,
  printed,
  read,
  text,
  tutorials,
  withAnswer,
} from './support/tutorials.js';

const BY_DEFAULT = { Chromium: '05', Firefox: '00' };

/** For a whole notebook. Some of the other tutorials run for minutes in real time [ms]. */
const PATIENCE = process.env.DYNLAB_SITE_TUTORIALS ? 600_000 : 120_000;

const LIVE = notebookOf(`import { Project } from 'dynlab';
const proj = await Project.create({ frameRate: 5 });
const gain = proj.widgets.slider('Gain', { min: 0, max: 10, value: 1 });
const [line] = proj.animator.addLineplot(1, { title: 'Gain' });
proj.addBox({ fixed: true });
await proj.keyboard.awaitPress('b');
while (gain.value !== 7) await proj.step();
for (let i = 0; i < 5; i++) {
  line.append(proj.simtime, gain.value);
  await proj.step();
}
console.log(gain.value, proj.url);`);

/** The ball is red, and green for the last 0.1 s. */
const REPORT = notebookOf(
  '# Report on $\\theta^2$\n![Sketch](sketch%201.svg) ![Lost](lost.png)',
  `import { Project } from 'dynlab';
const proj = await Project.create({ frameRate: 5 });
const ball = proj.addSphere({ color: [1, 0, 0], fixed: true });
while (proj.simtime < 0.4) await proj.step({ realTime: false });
ball.links[0].setColor([0, 1, 0]);
while (proj.simtime < 0.5) await proj.step({ realTime: false });
const camera = { position: [1, 0, 0], target: [0, 0, 0], fov: 5 };
await proj.saveVideo('out/my ball.mp4', { size: [160, 90], clock: false, camera });
await proj.saveReplay('out/ball.html');
await proj.terminate();`,
);

/** The crane's solution, aimed 7 cm too far, so that its score hangs on the run's exact numbers. */
function homework() {
  const solution = readFileSync(join(packageRoot, 'assignments', 'crane', 'solution.ipynb'), 'utf8');
  const notebook = JSON.parse(solution.replace('[3, 0, 0, 0]', '[3.07, 0, 0, 0]'));
  const [score] = notebookOf(
    "console.log((await task.batch(controller, { seeds: task.seeds })).stats('score').mean)",
  ).cells;
  return { ...notebook, cells: [...notebook.cells, { ...score, metadata: { tags: ['skip-grading'] } }] };
}

const scratch = temporaryFolder();
const folder = join(scratch, 'course');
let site: RunningSite;
beforeAll(async () => {
  cpSync(tutorials, folder, { recursive: true });
  const files = {
    ...Object.fromEntries(names.map((name) => [name, withAnswer(read(name))])),
    'live.ipynb': LIVE,
    'week 2/100% é+.ipynb': notebookOf('1'),
    'lab 1/report.ipynb': REPORT,
    'lab 1/sketch 1.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
    'crane/work.ipynb': homework(),
    'crane/task.ts': readFileSync(join(packageRoot, 'assignments', 'crane', 'task.ts')),
  };
  site = await startSite({ folder, files });
});
afterAll(async () => {
  await site?.stop();
  rmSync(scratch, { recursive: true });
});

for (const [name, { path, launch }] of Object.entries(BROWSERS))
  describe.skipIf(missing(name, path))(`in ${name}`, { timeout: PATIENCE + 60_000 }, () => {
    let browser: Awaited<ReturnType<typeof launch>>;
    let tab: SiteTab;
    beforeAll(async () => {
      browser = await launch();
      // Without a graphics card, a live view costs by the pixel.
      const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
      tab = await SiteTab.open(page, site.labUrl(), { offline: name === 'Firefox' });
    });
    afterAll(() => browser?.close());

    /** The code cells of a notebook that has run with no error and no warning. */
    async function run(file: string) {
      const cells = code(await runNotebook(tab, file, PATIENCE));
      // Whether a run keeps up with real time is up to the machine.
      for (const cell of cells)
        cell.outputs = cell.outputs.filter(
          (output) => !/^[^\n]*cannot keep up with real time[^\n]*\n$/.test(text(output.text)),
        );
      expect(
        outputsOf(cells).filter((each) => each.output_type === 'error' || each.name === 'stderr'),
      ).toEqual([]);
      return cells;
    }

    const asked = process.env.DYNLAB_SITE_TUTORIALS ?? BY_DEFAULT[name];
    for (const file of names.filter((file) => asked === 'all' || asked.split(',').includes(file.slice(0, 2))))
      test(`tutorial ${file} bears out its claims, and its challenge can be met`, async () => {
        const cells = await run(file);
        expectClaims(cells);
        expect(outputsOf(cells).some(({ data }) => data?.['image/jpeg'])).toBe(true);
      });

    const inFull = name === 'Chromium' || ALL_CASES;

    test.runIf(inFull)(
      'the live view gives a running cell its keys and widgets, and shows its plot',
      async () => {
        const view = "document.querySelector('.dynlab-live iframe')?.contentDocument";
        await openNotebook(tab, 'live.ipynb');
        const running = command(tab, 'notebook:run-all-cells');
        await until(tab, `Boolean(${view}?.querySelector('.widget input'))`);
        await tab.page.evaluate(`${view}.querySelector('main').focus()`);
        await tab.page.keyboard.press('b');
        await tab.page.evaluate(`{
        const slider = ${view}.querySelector('.widget input');
        slider.value = 7;
        slider.dispatchEvent(new Event('input', { bubbles: true }));
      }`);
        await running;
        const cells = code(await tab.page.evaluate('jupyterapp.shell.currentWidget.model.toJSON()'));
        expect([cells.length, printed(cells, 'stdout')]).toEqual([1, '7 undefined\n']);
        // A plot is drawn only while it is on the screen.
        await tab.page.evaluate(
          "document.querySelector('.dynlab-live iframe').scrollIntoView({ block: 'end' })",
        );
        await until(tab, `${view}.querySelector('.js-plotly-plot')?.data[0]?.y.at(-1) === 7`);
      },
    );

    test('a video, a replay, the notebook and its HTML are downloads', async () => {
      await run('lab 1/report.ipynb');
      expect(await until(tab, "document.querySelector('.jp-OutputArea video')?.duration")).toBe(0.5);
      const fromBrowser = async (path: string) => {
        await command(tab, 'filebrowser:go-to-path', { path });
        return downloadOf(tab, 'filebrowser:download');
      };
      const video = await fromBrowser('lab 1/out/my ball.mp4');
      const replay = await fromBrowser('lab 1/out/ball.html');
      const notebook = await downloadOf(tab, 'docmanager:download');
      const html = await downloadOf(tab, 'notebook:export-to-format', { format: 'html' });
      expect([video, replay, notebook, html].map(({ name }) => name)).toEqual([
        'my ball.mp4',
        'ball.html',
        'report.ipynb',
        'report.html',
      ]);
      expect(JSON.parse(String(notebook.bytes)).cells).toHaveLength(2);
      expect(String(replay.bytes)).toContain('data-dynlab-library');

      const { document } = parseHTML(String(html.bytes));
      const sourceOf = (selector: string) => document.querySelector(selector).getAttribute('src');
      expect(sourceOf('video')).toBe(`data:video/mp4;base64,${video.bytes.toString('base64')}`);
      expect(sourceOf('img[alt=Sketch]')).toMatch(/^data:image\/svg\+xml;base64,/);
      expect(document.querySelector('h1 .katex')).not.toBeNull();
      expect(document.querySelector('style').textContent).toContain('data:font/woff2;base64,d09GMg');
      expect(
        [...document.querySelectorAll('.dynlab-live, .dynlab-saved')].map(({ className }) => className),
      ).toEqual(['dynlab-saved']);
      const context = createCanvas(160, 90).getContext('2d');
      context.drawImage(await loadImage(sourceOf('.still img')), 0, 0);
      const [red, green] = context.getImageData(20, 20, 1, 1).data;
      expect(green).toBeGreaterThan(red + 50);
      await until(tab, "document.body.textContent.includes('lost.png is not in the page')");
    });

    test.runIf(inFull)(
      'dynlab grade gives a notebook from the site the score that it showed there',
      async () => {
        const seen = Number(printed((await run('crane/work.ipynb')).slice(-1), 'stdout'));
        const cwd = join(scratch, name);
        mkdirSync(join(cwd, 'submissions'), { recursive: true });
        writeFileSync(
          join(cwd, 'submissions', 'ada.ipynb'),
          (await downloadOf(tab, 'docmanager:download')).bytes,
        );
        cpSync(join(folder, 'crane', 'task.ts'), join(cwd, 'task.ts'));
        await promisify(execFile)(process.execPath, [cli, 'grade', 'task.ts', 'submissions'], { cwd });
        const [, graded] = /^"ada",([\d.]+),10,"ok"/m.exec(
          readFileSync(join(cwd, 'grades', 'grades.csv'), 'utf8'),
        );
        expect(Number(graded)).toBe(Number(seen.toFixed(3)));
        expect(Number.isInteger(seen)).toBe(false);
      },
    );

    if (name !== 'Firefox') return;

    test("where its engine differs: an error has the user's lines, and Stop ends an optimised loop", async () => {
      const kernel = await tab.startKernel();
      kernel.write('read.ts', 'type T = any;\nexport function read(o: T) {\n  return o.missing.x;\n}');
      const { error } = await kernel.run(
        "import { read } from './read';\nasync function run() {\n  await null;\n  [{}].map((o) => read(o));\n}\nawait run();",
      );
      expect(error.match(/^\S+, line.*/gm)).toEqual([
        'read.ts, line 3, in read',
        'In[1], line 4',
        'In[1], line 6',
      ]);
      const stack = await kernel.value('let stack; try { read({}); } catch (e) { stack = e.stack; } stack');
      expect(stack).toMatch(/at read \(.*read.ts:3:/);

      const press = () => setTimeout(() => void kernel.process.interrupt(), 200);
      const run = await kernel.run("console.log('go'); for (;;);", ({ content }) => content.text && press());
      expect(run.error).toContain('The cell was stopped. Its variables are kept.');
    });

    test('a first visit is isolated, and an edit outlasts a reload with no connection', async () => {
      expect(await tab.page.evaluate('crossOriginIsolated')).toBe(true);
      await runNotebook(tab, 'week 2/100% é+.ipynb');
      await until(tab, "document.documentElement.dataset.offline === 'ready'");
      site.online = false;
      const edit = `jupyterapp.shell.currentWidget.model.cells.get(0).sharedModel.setSource(${JSON.stringify(ON_DEMAND)})`;
      await tab.page.evaluate(`${edit}; window.old = true; location.reload();`).catch(() => {});
      await until(tab, '!window.old');
      await until(tab, kernelCheck('idle'));
      await command(tab, 'notebook:run-all-cells');
      await until(tab, "document.querySelector('.jp-OutputArea-output').textContent === 'joints: 1\\n'");
    });
  });
