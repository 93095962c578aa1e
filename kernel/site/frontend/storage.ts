/** Shows where the student's work is kept, and says so in good time when it is not safe there. */
import { ILabShell, type JupyterFrontEndPlugin } from '@jupyterlab/application';
import { Dialog, showDialog } from '@jupyterlab/apputils';
import { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import { IStatusBar } from '@jupyterlab/statusbar';
import { Widget } from '@lumino/widgets';
import { storageName } from '../edition.js';
import { freeBytes } from '../offline/cache.js';
import type { Trouble } from '../work/store.js';
import { COMMANDS } from './commands.js';
import { button, element, list, prose } from './elements.js';
import type { Site } from './site.js';
import { WebStorage } from './web-storage.js';

/** About two videos. */
const LOW_BYTES = 20e6;
const RETRY_MS = 10_000;

const isFramed = window.top !== window;

const TROUBLES: Record<Trouble, string> = {
  full: 'The browser’s storage is full, so your latest work is not saved. Save a zip now. Then delete recordings, or free some space on this device.',
  forbidden: `This browser does not let the site store anything, so your work is not saved. Save a zip before you close this tab, or ${
    isFramed ? 'open the course in a tab of its own' : 'use a window that is not private and allows site data'
  }.`,
  newer:
    'A newer version of this site has stored your work, which is safe. What you do here is not saved: save a zip of it, and reload the page.',
};
const LOW =
  'The browser’s storage is nearly full. Save a zip of your work, and free some space on this device.';
const FIRST_VISIT =
  'Your work is kept only in this browser. A private window erases it on closing, and so does clearing site data. Save a zip now and then.';

const isPersistent = async (): Promise<boolean> =>
  (await navigator.storage?.persisted?.().catch(() => false)) ?? false;

async function describe({ work, baseUrl }: Site): Promise<Widget> {
  const own = [...(await work.files()).values()].filter(({ own, kind }) => own && kind === 'file');
  const megabytes = (own.reduce((sum, { size }) => sum + size, 0) / 1e6).toFixed(1);
  return prose(
    work.trouble !== undefined && TROUBLES[work.trouble],
    `Your work is kept in this browser, on this device, for ${baseUrl}. It is sent nowhere: your instructor cannot see it, and nor can another browser.`,
    isFramed &&
      'This page is inside another site. The browser keeps work done here apart from work done at the course’s own address.',
    (await isPersistent())
      ? 'The browser has promised not to clear it by itself. Clearing site data still erases it.'
      : 'The browser has not promised to keep it. It may clear it when space is short or after a week unused, and a private window erases it on closing.',
    'A zip keeps it safe, and takes it to another device.',
    own.length === 0
      ? 'You have changed nothing yet.'
      : `What you have made or changed, ${megabytes} MB in all:`,
    own.length > 0 && list(own.map(({ path }) => (work.held.includes(path) ? `${path} (not saved)` : path))),
  );
}

export const storage = (site: Site): JupyterFrontEndPlugin<void> => ({
  id: 'dynlab:storage',
  description: "Shows where the student's work is kept, and whether it is safe.",
  autoStart: true,
  requires: [ILabShell, IStatusBar, IDefaultFileBrowser],
  activate({ commands }, shell: ILabShell, statusBar: IStatusBar, browser: IDefaultFileBrowser) {
    const { work, baseUrl } = site;
    const notes = new WebStorage('localStorage', `${storageName(baseUrl)}:`);
    const run = (command: string) => () => commands.execute(command);

    commands.addCommand(COMMANDS.showStorage, {
      label: 'Where Is My Work Kept?',
      async execute() {
        const { button } = await showDialog({
          title: 'Where your work is kept',
          body: await describe(site),
          buttons: [
            Dialog.cancelButton({ label: 'Close' }),
            Dialog.createButton({ label: 'Load a zip…', actions: [COMMANDS.loadZip] }),
            Dialog.okButton({ label: 'Save a zip', actions: [COMMANDS.saveZip] }),
          ],
        });
        for (const command of button.actions) await commands.execute(command);
      },
    });

    const status = Object.assign(button('', run(COMMANDS.showStorage)), { className: 'dynlab-storage' });
    statusBar.registerStatusItem('dynlab:storage', {
      item: new Widget({ node: status }),
      align: 'left',
      rank: 9,
      priority: 9,
    });

    const text = element('p');
    text.setAttribute('role', 'alert');
    const dismiss = button('OK', () => {
      if (text.textContent === LOW) knowsOfLow = true;
      notes.set('told', 'yes');
      void show();
    });
    const actions = [
      ...(isFramed
        ? [button('Open in its own tab', () => window.open(location.href, '_blank', 'noopener'))]
        : []),
      button('Save a zip', run(COMMANDS.saveZip)),
      button('More', run(COMMANDS.showStorage)),
      dismiss,
    ];
    const notice = Object.assign(element('div', text, ...actions), { id: 'dynlab-notice' });
    const banner = new Widget({ node: element('div', notice) });
    banner.id = 'dynlab-banner';
    banner.hide();
    shell.add(banner, 'header');
    let knowsOfLow = false;

    async function show(): Promise<void> {
      const [free, persistent] = await Promise.all([freeBytes(), isPersistent()]);
      const { trouble } = work;
      const isNew = !persistent && notes.get('told') === undefined;
      const message = trouble
        ? TROUBLES[trouble]
        : free < LOW_BYTES && !knowsOfLow
          ? LOW
          : isNew
            ? FIRST_VISIT
            : '';
      status.textContent = trouble ? 'Your work is not saved' : 'Work is saved in this browser';
      for (const node of [status, notice]) node.toggleAttribute('data-trouble', trouble !== undefined);
      dismiss.hidden = trouble !== undefined;
      if (text.textContent !== message) text.textContent = message;
      banner.setHidden(message === '');
      resize();
    }

    /** The shell gives its header the height that its style asks for. */
    function resize(): void {
      banner.node.style.minHeight = `${notice.offsetHeight}px`;
      banner.parent?.fit();
    }

    async function rescue(): Promise<void> {
      await work.retry();
      await show();
    }

    let wasFull = false;
    work.onChange(() => {
      void browser.model.refresh();
      void (work.trouble === 'full' && !wasFull ? rescue() : show());
      wasFull = work.trouble === 'full';
    });
    setInterval(() => work.trouble && void rescue(), RETRY_MS);
    new ResizeObserver(resize).observe(notice);
    window.addEventListener('beforeunload', (event) => {
      if (work.held.length > 0) event.preventDefault();
    });
    // Firefox asks the student, who may never answer.
    void navigator.storage?.persist?.().then(show, () => {});
    void work.files().then(show);
  },
});
