/** The kernel in a site's page, in real browsers: the cases of Node's kernel, and then those that only a browser has. */
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { chromiumPath, launchBrowser, PLAIN_HOST } from './support/browser.js';
import { ALL_CASES } from './support/browsers.js';
import { firefoxPath, launchFirefox } from './support/firefox.js';
import { type TestKernel, venue } from './support/kernel.js';
import { notebookOf, type RunningSite, startSite } from './support/site.js';
import { SiteTab } from './support/site-kernel.js';
import { missing } from './support/tools.js';

let site: RunningSite;
beforeAll(async () => {
  site = await startSite({
    files: { 'a.ipynb': notebookOf('1'), 'week 1/motor #2.csv': 't,v\n0,1\n', 'week 1/unread.csv': '1' },
  });
});
afterAll(() => site.stop());

const ALL = ALL_CASES ? ['cells', 'stop', 'output', 'node'] : undefined;

/** Runs files of Node's tests again. */
function again(name: string, tab: () => SiteTab, files: string[]) {
  for (const file of files)
    describe(file, async () => {
      venue.current = { name, start: () => tab().startKernel() };
      await import(/* @vite-ignore */ `./kernel-${file}.test.ts?${name}`);
    });
}

/** Presses Stop when the cell prints "go", and again when it is told that nothing has heard that. */
const runAndInsist = (kernel: TestKernel, code: string) =>
  kernel.run(
    code,
    ({ content }) => /^go|press Stop again/.test(String(content.text)) && kernel.process.interrupt(),
  );

describe.skipIf(missing('Chromium', chromiumPath))('in Chromium', () => {
  let browser: Browser;
  let tab: SiteTab;
  beforeAll(async () => {
    browser = await launchBrowser();
    tab = await SiteTab.open(await browser.newPage(), site.labUrl());
  });
  afterAll(() => browser.close());

  again('Chromium', () => tab, ALL ?? ['cells', 'stop', 'node']);

  describe('alone', () => {
    let kernel: TestKernel;
    beforeAll(async () => {
      kernel = await tab.startKernel('week 1');
    });
    afterAll(() => kernel.close());

    test.each([
      ["import { chain } from 'mathjs';", 'npm packages, such as "mathjs", cannot'],
      ["await import('math' + 'js')", 'npm packages, such as "mathjs", cannot'],
      ["import { execSync } from 'node:child_process';", 'node:child_process needs Node'],
      ["require('os').cpus()", 'os.cpus needs Node'],
      ["import { createWriteStream } from 'fs'; createWriteStream('a');", 'fs.createWriteStream needs Node'],
      ["process.stdin.on('data', () => {});", 'process.stdin needs Node'],
      ["require('fs').writeFileSync('/tmp', '');", "only the course's folder"],
      ['const rows = []; while (true) rows.push(0);', 'grown to 16 million elements'],
    ])('what a browser cannot do is refused by name: %s', async (code, words) => {
      const { error } = await kernel.run(code);
      expect(error).toContain(words);
      expect(error).toMatch(/In\[\d+\], line 1/);
    });

    test('what a cell writes is stored by the time that it ends, and a later edit wins', async () => {
      await kernel.value(`import * as fs from 'node:fs';
        for (let i = 0; i < 20000; i++) fs.appendFileSync('log.txt', 'x');
        fs.writeFileSync('../gone.txt', ''); fs.unlinkSync('../gone.txt');`);
      expect([await tab.read('week 1/log.txt'), await tab.read('gone.txt')]).toEqual([
        'x'.repeat(20000),
        undefined,
      ]);
      kernel.write('log.txt', 'edited');
      expect(await kernel.value("fs.readFileSync('log.txt', 'utf8')")).toBe("'edited'");
    });

    test("a view's comm carries bytes while a cell runs, and hears of a restart", async () => {
      const open = `(id, target) => { const link = dynlabOpenComm(id, target, { add: 1 }, {
          onMessage: (bytes) => (window.log.push([...bytes]), link.send(Uint8Array.of(0))),
          onClose: (refused) => window.log.push(target + refused) });
        window.log ??= []; link.send(Uint8Array.of(1, 2)); }`;
      const { result } = await kernel.run(
        `const { transport } = globalThis[Symbol.for('dynlab.host')];
        await new Promise((done) => { console.log('listening'); transport.listen('echo', (channel, { add }) =>
          channel.onMessage((bytes) => (bytes[0] ? channel.send(bytes.map((b) => b + add)) : done(transport.kernelId)))); })`,
        async ({ content }) => {
          if (content.text)
            for (const target of ['none', 'echo']) await tab.call(open, kernel.process.id, target);
        },
      );
      expect(result).toBe(`'${kernel.process.id}'`);
      await kernel.process.restart();
      expect(await tab.page.evaluate('log')).toEqual(['nonetrue', [2, 3], 'echotrue']);
      expect((await kernel.run('transport')).error).toMatch(/Cannot find name 'transport'[\s\S]*In\[1\]/);
    });

    test('a worker that ends by itself is told of, and the rest of the cells are dropped', async () => {
      const runs = await Promise.all([
        kernel.run("globalThis['close'](); await new Promise(() => {});"),
        kernel.run('1'),
      ]);
      expect(runs[0].error).toMatch(/^KernelDied: .*variables are lost/);
      expect(runs[1].status).toBe('aborted');
    });
  });

  describe('on plain http, which has no isolation', () => {
    let bare: SiteTab;
    let kernel: TestKernel;
    beforeAll(async () => {
      await tab.page.close();
      const page = await browser.newPage();
      site.requests.length = 0;
      bare = await SiteTab.open(page, site.labUrl().replace('127.0.0.1', PLAIN_HOST));
      kernel = await bare.startKernel('week 1');
    });

    test('a file of the course is fetched when it is first read, and only then', async () => {
      const fetched = () => site.requests.filter(({ path }) => /\.csv$|\.urdf$|documented/.test(path));
      expect(await bare.page.evaluate('isSecureContext')).toBe(false);
      expect(await kernel.value('typeof SharedArrayBuffer')).toBe("'undefined'");
      expect(fetched()).toEqual([]);
      for (const _ of [1, 2])
        expect(await kernel.value("require('fs').readFileSync('motor #2.csv', 'utf8')")).toBe(
          "'t,v\\n0,1\\n'",
        );
      expect(fetched()).toEqual([{ path: 'files/week 1/motor #2.csv', found: true }]);
    });

    test('Stop ends a loop that waits, and keeps its variables', async () => {
      const run = await kernel.runAndStop(`import { Project } from 'dynlab';
        const proj = await Project.create({ headless: true });
        for (let n = 0; ; n++) { await proj.step({ realTime: false }); if (n === 3) console.log('go'); }`);
      expect(run.error).toContain('Its variables are kept');
      expect(await kernel.value('proj.simtime > 0.03')).toBe('true');
    });

    test('a part of the library that cannot be fetched is told of', async () => {
      site.online = false;
      const { error } = await kernel.run("await (await import('dynlab')).ode({ rates: { x: '-x' } });");
      site.online = true;
      expect(error).toContain('Check your connection');
    });

    test('a loop that never waits is told what Stop will cost, and what it has written is kept', async () => {
      const run = await runAndInsist(
        kernel,
        "require('fs').writeFileSync('kept.txt', 'a'); console.log('go'); for (;;);",
      );
      expect(run.stderr).toMatch(/cannot reach a loop that never waits[\s\S]*loses its variables/);
      expect(run.error).toContain('the kernel was restarted');
      await vi.waitFor(async () => expect(await bare.read('week 1/kept.txt')).toBe('a'), 30_000);
    });

    test('workers that cannot be loaded are told of, and the next cell tries again', async () => {
      site.online = false;
      const { error } = await kernel.run('1');
      site.online = true;
      expect(error).toMatch(/^KernelNotLoaded: .*Check your connection/);
      expect(await kernel.value("require('fs').readFileSync('kept.txt', 'utf8')")).toBe("'a'");
    });
  });
});

// By default, tests/site-library.test.ts has the cases in which Firefox differs.
describe.runIf(ALL && !missing('Firefox and Xvfb', firefoxPath))('in Firefox', () => {
  let browser: Awaited<ReturnType<typeof launchFirefox>>;
  let tab: SiteTab;
  beforeAll(async () => {
    browser = await launchFirefox();
    tab = await SiteTab.open(await browser.newPage(), site.labUrl());
  });
  afterAll(() => browser.close());

  again('Firefox', () => tab, ALL ?? []);
});
