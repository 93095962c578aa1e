/** No work is lost on a site: in real Chromium, against a static server. tests/site-library.test.ts has Firefox's case. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import type { Browser, BrowserContext, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { packageRoot } from '../project/node/files/paths.js';
import { violations } from './support/axe.js';
import { chromiumPath, launchBrowser } from './support/browser.js';
import { kernelCheck, kernelIs, labCommand, openInstead } from './support/lab.js';
import { notebookOf, ON_DEMAND, type RunningSite, startSite } from './support/site.js';
import { missing } from './support/tools.js';

const poll = <T>(read: () => T) => expect.poll(read, { timeout: 60_000, interval: 50 });
const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');

const DATABASE = 'dynlab:/me/course/';
const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20"/>';
const LESSON = {
  ...notebookOf('# The pendulum\n\nIt swings.\n\n![](pendulum.svg)', 'const g = 9.81;'),
  metadata: { ...notebookOf().metadata, dynlab: { lesson: { minutes: 20 } } },
};

const COURSE = {
  'lesson.ipynb': LESSON,
  'week 2/100% é+.ipynb': notebookOf(ON_DEMAND),
  'pendulum.svg': PICTURE,
  'notes.txt': 'notes',
  'task.ts': '// task',
  'solution.ipynb': notebookOf('42'),
};

/** Browser code for a promise of the stored files' texts, by path. It reads the database as the manual describes it. */
const STORED = `new Promise((resolve) => {
  indexedDB.open('${DATABASE}').onsuccess = ({ target: { result: database } }) => {
    const store = database.transaction('contents').objectStore('contents');
    const [paths, contents] = [store.getAllKeys(), store.getAll()];
    contents.onsuccess = () =>
      resolve(Object.fromEntries(paths.result.map((path, i) => [path, new TextDecoder().decode(contents.result[i])])));
    database.close();
  };
})`;
const IS_OPEN = `window.jupyterapp?.shell.currentWidget?.context?.isReady && !document.getElementById('jupyterlab-splash')`;
/** Keeps the document in front unsaved, as it is for a moment after each key, until `releaseSaves()`. */
const HOLD_SAVES = `{
  const { context } = jupyterapp.shell.currentWidget;
  const { save } = context;
  context.save = async () => {};
  window.releaseSaves = () => (context.save = save)();
  null;
}`;
const LAST_EDITOR = '.jp-MainAreaWidget:not(.lm-mod-hidden) :is(.jp-CodeCell, .jp-FileEditor) .cm-content';

let site: RunningSite;
beforeAll(async () => {
  site = await startSite({ files: COURSE });
});
afterAll(() => site.stop());

describe.skipIf(missing('Chromium', chromiumPath))('in Chromium', { timeout: 180_000 }, () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  /** A browser that has never seen the site. Most tests do without the service worker, and so without its downloads. */
  async function student(serviceWorkers: 'allow' | 'block' = 'block'): Promise<BrowserContext> {
    const context = await browser.newContext({ serviceWorkers });
    const faults: string[] = [];
    context.setDefaultTimeout(60_000);
    context.on('weberror', (error) => faults.push(String(error.error().stack)));
    context.on('request', (request) => {
      if (
        /^http/.test(request.url()) &&
        !request.url().replace('localhost', '127.0.0.1').startsWith(site.url)
      )
        faults.push(request.url());
    });
    context.on('dialog', (dialog) => void dialog.accept());
    onTestFinished(async () => {
      site.online = true;
      await context.close();
      expect(faults).toEqual([]);
    });
    return context;
  }

  async function open(context: BrowserContext, path: string): Promise<Page> {
    const page = await context.newPage();
    await page.goto(site.labUrl(path));
    await page.waitForFunction(IS_OPEN);
    return page;
  }
  async function reload(page: Page): Promise<void> {
    await page.reload();
    await page.waitForFunction(IS_OPEN);
  }
  async function type(page: Page, text: string): Promise<void> {
    await page.locator(LAST_EDITOR).last().click();
    await page.keyboard.press('Control+End');
    await page.keyboard.insertText(text);
  }
  const shown = (page: Page) => page.locator(LAST_EDITOR).last().textContent();
  const stored = (page: Page): Promise<Record<string, string>> => page.evaluate(STORED);
  const contents = (page: Page, call: string) => page.evaluate(`jupyterapp.serviceManager.contents.${call}`);
  const press = (page: Page, name: string) =>
    page.locator('.jp-Dialog').getByRole('button', { name }).click();
  const notice = (page: Page) => page.locator('#dynlab-notice:visible');
  async function saveZip(page: Page): Promise<Buffer> {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      labCommand(page, 'dynlab:save-zip'),
    ]);
    expect(download.suggestedFilename()).toMatch(/^Course-work-\d{4}-\d\d-\d\d\.zip$/);
    return readFileSync(await download.path());
  }
  async function loadZip(page: Page, zip: Uint8Array): Promise<string | null> {
    await page.setInputFiles('#dynlab-zip', {
      name: 'work.zip',
      mimeType: 'application/zip',
      buffer: Buffer.from(zip),
    });
    const dialog = page.locator('.jp-Dialog', { hasText: 'work.zip' });
    const said = await dialog.locator('.jp-Dialog-body').textContent();
    await dialog.locator('.jp-Dialog-button').click();
    await dialog.waitFor({ state: 'detached' });
    return said;
  }

  test('after one look at the front page, it all works with no connection; edits outlast a reload, a crash and an update', async () => {
    const context = await student('allow');
    let page = await context.newPage();
    await page.goto(site.url);
    await page.getByText('works offline').waitFor();
    expect(await page.locator('h2').allTextContents()).toEqual(['The pendulum', '100% é+']);
    expect(await violations(page)).toEqual([]);
    expect(site.requests.filter(({ found }) => !found)).toEqual([]);

    site.online = false;
    await page.reload();
    await poll(() => page.locator('li img').evaluate((image: HTMLImageElement) => image.naturalWidth)).toBe(
      30,
    );
    await page.goto(`${site.url}manual/docs/conventions.html`);
    await page.getByRole('searchbox').fill('Repeatability');
    await page.locator('#results a').first().waitFor();
    expect(await violations(page)).toEqual([]);
    await page.getByRole('searchbox').fill('wrapAngle');
    await page.locator('#results a').first().getByText('control.wrapAngle').click();
    await poll(() => page.locator(':target').textContent()).toBe('control.wrapAngle');

    await page.getByRole('link', { name: 'Lessons' }).click();
    await page.getByRole('link', { name: '100% é+' }).click();
    await kernelIs(page, 'idle');
    expect(await page.evaluate('crossOriginIsolated')).toBe(true);
    await labCommand(page, 'notebook:run-all-cells');
    await poll(() => page.locator('.jp-OutputArea').textContent()).toBe('joints: 1\n');
    expect(new URL(page.url()).searchParams.get('path')).toBe('week 2/100% é+.ipynb');
    await poll(async () => (await stored(page))['week 2/100% é+.ipynb']).toContain('joints: 1');

    site.online = true;
    await openInstead(page, 'lesson.ipynb');
    await contents(page, "delete('week 2')");
    await kernelIs(page, 'idle');
    await poll(() =>
      page.locator('.jp-Cell img').evaluate((image: HTMLImageElement) => image.naturalWidth),
    ).toBe(30);
    expect(await notice(page).textContent()).toContain('A private window erases it');
    // To open a lesson is not to change it.
    await page.evaluate('jupyterapp.shell.currentWidget.context.save()');
    expect(await stored(page)).toEqual({});

    // The reload comes before any save can.
    await page.evaluate(HOLD_SAVES);
    await page.evaluate("jupyterapp.shell.currentWidget.model.cells.get(1).sharedModel.setSource('// one')");
    await reload(page);
    expect(await shown(page)).toBe('// one');

    await page.locator('.jp-CodeCell .jp-InputPrompt').click({ button: 'right' });
    await page.locator('.lm-Menu').getByText('Cell Tags').click();
    await page.locator('.jp-Dialog input').fill('skip-grading, mine');
    await press(page, 'OK');
    await poll(async () => (await stored(page))['lesson.ipynb']).toMatch(
      /"tags": \[\s*"skip-grading",\s*"mine"/,
    );

    await type(page, ' two');
    await poll(async () => (await stored(page))['lesson.ipynb']).toContain('// one two');
    await contents(page, "delete('task.ts')");
    await site.publish({ 'lesson.ipynb': notebookOf('// corrected'), 'pendulum.svg': '<svg/>' });
    await page.evaluate("document.dispatchEvent(new Event('visibilitychange'))");
    await page.getByText('The course has been updated').waitFor();
    const crashed = page.waitForEvent('crash');
    (await context.newCDPSession(page)).send('Page.crash').catch(() => {});
    await crashed;
    await page.close();

    page = await context.newPage();
    await page.goto(site.labUrl('lesson.ipynb'));
    expect(await page.locator('.jp-Dialog li').textContent()).toBe('lesson.ipynb');
    await poll(() => shown(page)).toBe('// one two');
    await press(page, 'Keep both');
    await poll(() => shown(page)).toBe('// corrected');
    expect(await stored(page)).toEqual({ 'lesson (my copy).ipynb': expect.stringContaining('// one two') });
    expect(await contents(page, "get('pendulum.svg').then(({ content }) => content)")).toBe('<svg/>');
    await expect(contents(page, "get('task.ts')")).rejects.toThrow('There is no file');
  });

  test('full storage is told of, and its work is saved once there is room; two tabs follow each other, or keep both versions', async () => {
    const context = await student();
    const first = await context.newPage();
    const devtools = await context.newCDPSession(first);
    const { origin } = new URL(site.url);
    await devtools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1e6 });
    await first.goto(site.labUrl('notes.txt'));
    await first.waitForFunction(IS_OPEN);
    await contents(
      first,
      "save('big.txt', { type: 'file', format: 'text', content: Array.from({ length: 2e5 }, Math.random).join() })",
    );
    await poll(() => notice(first).textContent()).toContain('storage is full');
    await type(first, ' still fit');
    await poll(() => stored(first)).toEqual({ 'notes.txt': 'notes still fit' });
    expect(unzipSync(await saveZip(first))['big.txt'].length).toBeGreaterThan(3e6);

    await devtools.send('Storage.overrideQuotaForOrigin', { origin });
    await contents(first, "delete('task.ts')");
    await first.getByText('Work is saved in this browser').waitFor();
    expect((await stored(first))['big.txt'].length).toBeGreaterThan(3e6);
    await contents(first, "delete('big.txt')");
    await contents(first, "restoreCheckpoint('notes.txt', 'checkpoint')");
    await poll(() => shown(first)).toBe('notes');

    const second = await open(context, 'notes.txt');
    await type(first, ' 1');
    await poll(() => shown(second)).toBe('notes 1');

    await second.evaluate(HOLD_SAVES);
    await type(second, ' second');
    await type(first, ' first');
    await poll(() => stored(first)).toEqual({ 'notes.txt': 'notes 1 first' });
    await second.evaluate('releaseSaves()');
    await second.getByText('both are kept').waitFor();
    await type(second, '!');
    await poll(() => stored(first)).toEqual({
      'notes.txt': 'notes 1 first',
      'notes (my copy).txt': 'notes 1 second!',
    });
    expect(await shown(first)).toBe('notes 1 first');

    // A document that is closed in the middle of a save raises no alarm.
    await second.evaluate(`{
      const widget = jupyterapp.shell.currentWidget;
      widget.context.saveState.connect(() => queueMicrotask(() => widget.dispose()));
      widget.context.save().catch(() => new Promise((resolve) => setTimeout(resolve, 100)));
    }`);
    expect(await second.locator('.jp-Dialog').count()).toBe(0);
    await second.close();

    // A rename does not replace a file, or leave the open document behind.
    await expect(contents(first, "rename('notes.txt', 'pendulum.svg')")).rejects.toThrow('already exists');
    await contents(first, "rename('notes.txt', 'week 2/moved.txt')");
    await contents(first, "rename('week 2', 'later')");
    await type(first, '?');
    await poll(async () => (await stored(first))['later/moved.txt']).toBe('notes 1 first?');
    await first.evaluate(HOLD_SAVES);
    await type(first, '?');
    await first.goto(site.labUrl());
    await first.locator('.dynlab-course').waitFor();
    expect((await stored(first))['later/moved.txt']).toBe('notes 1 first??');
    expect(Object.keys(await stored(first))).toEqual([
      'later/100% é+.ipynb',
      'later/moved.txt',
      'notes (my copy).txt',
    ]);
  });

  test("in another site's frame, which may store nothing, it says so at once, and still runs", async () => {
    const context = await student();
    await context.addInitScript(`for (const name of ['indexedDB', 'localStorage', 'sessionStorage', 'caches'])
      Object.defineProperty(window, name, { get() { throw new DOMException('Access is denied.', 'SecurityError'); } });`);
    const page = await context.newPage();
    await page.goto(`${site.url.replace('127.0.0.1', 'localhost')}licenses.txt`);
    await page.setContent(
      `<iframe src="${site.labUrl('week 2/100% é+.ipynb')}" width="1200" height="650"></iframe>`,
    );
    const frame = page.frames()[1];
    await frame.getByText('does not let the site store anything').waitFor();
    await frame.waitForFunction(kernelCheck('idle'));
    await frame.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')");
    await poll(() => frame.locator('.jp-OutputArea').textContent()).toContain('joints: 1');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      frame.getByText('Save a zip', { exact: true }).click(),
    ]);
    expect(strFromU8(unzipSync(readFileSync(await download.path()))['week 2/100% é+.ipynb'])).toContain(
      'joints: 1',
    );
  });

  test('opens a database, a draft and a zip of format 1, and writes the same format', async () => {
    const sample = JSON.parse(readFileSync(join(packageRoot, 'tests/samples/site-format-1.json'), 'utf8'));
    const page = await (await student()).newPage();
    await page.goto(`${site.url}licenses.txt`);
    await page.evaluate(async ({ name, changes, contents, checkpoints, local }) => {
      const request = indexedDB.open(name, 1);
      const bytes = (text) => new TextEncoder().encode(text);
      request.onupgradeneeded = () => {
        const stores = ['changes', 'contents', 'checkpoints'].map((store, i) =>
          request.result.createObjectStore(store, i === 0 ? { keyPath: 'path' } : {}),
        );
        for (const change of changes) stores[0].put(change);
        for (const [path, text] of Object.entries(contents)) stores[1].put(bytes(text), path);
        for (const [path, each] of Object.entries(checkpoints))
          stores[2].put({ ...each, bytes: bytes(each.bytes) }, path);
      };
      await new Promise((resolve) => request.addEventListener('success', resolve));
      request.result.close();
      for (const [key, value] of Object.entries(local)) localStorage.setItem(key, JSON.stringify(value));
    }, sample);
    await page.goto(site.labUrl('mine/a.txt'));
    expect(await page.locator('.jp-Dialog li').textContent()).toBe('notes.txt');
    await press(page, 'Keep only mine');
    await poll(() => shown(page)).toBe('θ, and a last word');
    const names = await contents(
      page,
      "get('').then(({ content }) => content.map(({ name }) => name).sort())",
    );
    expect(names).toEqual(['empty', 'lesson.ipynb', 'mine', 'notes.txt', 'pendulum.svg', 'week 2']);
    await contents(page, "restoreCheckpoint('mine/a.txt', 'checkpoint')");
    await poll(() => shown(page)).toBe('at the checkpoint');

    const old = Buffer.from(sample.zip, 'base64');
    expect(await loadZip(page, old)).toMatch(/^1 file added\..*both are kept:mine\/a \(from zip\)\.txt$/);
    expect(await loadZip(page, old)).toBe('0 files added, and 2 files already here.');
    const damaged = zipSync({ 'a.txt': strToU8('sound'), 'b.txt': strToU8('some text') }, { level: 0 });
    damaged[Buffer.from(damaged).indexOf('some text')] ^= 1;
    expect(await loadZip(page, damaged)).toContain('damaged');
    expect(await loadZip(page, zipSync({ 'a.txt': strToU8('a'), '../b.txt': strToU8('b') }))).toContain(
      'outside',
    );

    const { '.dynlab-work.json': note, ...files } = unzipSync(await saveZip(page));
    expect(JSON.parse(strFromU8(note))).toEqual({ format: 1, bases: { 'notes.txt': sha256('notes') } });
    const texts = {
      'mine/a.txt': 'at the checkpoint',
      'mine/a (from zip).txt': 'zipped',
      'notes.txt': 'my notes',
      'é.txt': 'new',
    };
    expect(await stored(page)).toEqual(texts);
    expect(
      Object.fromEntries(Object.entries(files).map(([path, bytes]) => [path, strFromU8(bytes)])),
    ).toEqual({ ...texts, 'empty/': '', 'mine/': '' });
    expect(await page.evaluate('indexedDB.databases()')).toEqual([{ name: sample.name, version: 1 }]);

    await page.locator('.jp-DirListing-item', { hasText: 'a (from zip).txt' }).click({ button: 'right' });
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.locator('.lm-Menu').getByText('Download', { exact: true }).click(),
    ]);
    expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
      'a (from zip).txt',
      'zipped',
    ]);

    // A later dynlab, in another tab, moves the database on.
    await page.evaluate(
      `new Promise((done) => { indexedDB.open('${DATABASE}', 2).onsuccess = () => done(); })`,
    );
    await type(page, ', and more');
    await poll(() => notice(page).textContent()).toContain('A newer version of this site');
    expect(await stored(page)).toEqual(texts);
  });
});
