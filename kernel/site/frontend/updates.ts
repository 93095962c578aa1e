/** When the instructor changes a file that the student has changed too, and the way back to the course's version. */
import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { Dialog, InputDialog, Notification, showDialog, showErrorMessage } from '@jupyterlab/apputils';
import { IDocumentManager } from '@jupyterlab/docmanager';
import { isOutdated } from '../offline/fill.js';
import { hashOf } from '../work/work.js';
import { COMMANDS } from './commands.js';
import { type Documents, IDocuments } from './documents.js';
import { list, prose } from './elements.js';
import type { Site } from './site.js';

/** How often a tab that stays open asks whether the site has changed [ms]. It also asks on coming to the front. */
const CHECK_INTERVAL_MS = 600_000;

const OPEN_PATIENCE_MS = 10_000;

function watchForEditions({ baseUrl, edition }: Site, documents: Documents): void {
  let isTold = false;
  async function look(): Promise<void> {
    if (isTold || document.hidden || !(await isOutdated(baseUrl, edition).catch(() => false)) || isTold)
      return;
    isTold = true;
    const callback = (): void => void documents.saveAll().then(() => location.reload());
    Notification.info(
      'The course has been updated. Reload when it suits you: your files stay, and the kernel restarts.',
      {
        autoClose: false,
        actions: [{ label: 'Reload', callback }],
      },
    );
  }
  setInterval(look, CHECK_INTERVAL_MS);
  document.addEventListener('visibilitychange', look);
}

export const updates = (site: Site): JupyterFrontEndPlugin<void> => ({
  id: 'dynlab:updates',
  description: "Tells of the instructor's changes to files that the student has edited.",
  autoStart: true,
  requires: [IDocuments, IDocumentManager],
  activate(app: JupyterFrontEnd, documents: Documents, manager: IDocumentManager) {
    const { work } = site;
    const published = new Map(site.edition.files);

    async function keepBoth(path: string): Promise<void> {
      await documents.saveAll();
      const copy = await work.keepBoth(path);
      if (copy === undefined) return;
      if (manager.findWidget(path, null)) manager.open(copy, undefined, undefined, { activate: false });
      Notification.success(`Your version is now “${copy}”.`, { autoClose: 15_000 });
    }

    async function offerUpdates(): Promise<void> {
      const paths: string[] = [];
      for (const path of await work.updated()) {
        if (hashOf((await work.read(path)).bytes) === published.get(path)?.hash) await work.keepBoth(path);
        else paths.push(path);
      }
      if (paths.length === 0) return;
      const { button } = await showDialog({
        title: 'Your instructor has updated the course',
        body: prose(
          `There is a new version of ${paths.length > 1 ? 'these files' : 'this file'}, which you have changed too:`,
          list(paths),
          'If you keep both, the new version takes the name, and yours stays beside it as “(my copy)”.',
          'If you keep only yours, File > Restore a File of the Course still gets the new one.',
        ),
        buttons: [
          Dialog.cancelButton({ label: 'Ask me next time' }),
          Dialog.createButton({ label: 'Keep only mine', accept: false, actions: ['mine'] }),
          Dialog.okButton({ label: 'Keep both' }),
        ],
      });
      for (const path of paths) {
        if (button.accept) await keepBoth(path);
        else if (button.actions.includes('mine')) await work.keepMine(path);
      }
    }

    async function restore(): Promise<void> {
      await documents.saveAll();
      const files = await work.files();
      const items = [...published.keys()].filter((path) => files.get(path)?.own !== false);
      const title = 'Restore a file of the course';
      if (items.length === 0)
        return void showDialog({
          title,
          body: 'You have changed none of them.',
          buttons: [Dialog.okButton()],
        });
      const { currentWidget } = app.shell;
      const current = Math.max(
        0,
        items.indexOf((currentWidget && manager.contextForWidget(currentWidget)?.path) ?? ''),
      );
      const label = 'Your version stays beside it as a copy.';
      const { value } = await InputDialog.getItem({ title, label, items, current, okLabel: 'Restore' });
      if (value) await keepBoth(value);
    }

    const report = (error: Error): Promise<void> =>
      showErrorMessage("Cannot get the course's version", error);
    app.commands.addCommand(COMMANDS.restore, {
      label: 'Restore a File of the Course…',
      execute: () => restore().catch(report),
    });
    app.commands.addCommand(COMMANDS.offerUpdates, { execute: () => offerUpdates().catch(report) });
    // The lesson of the link opens a little later, and would not get the keyboard from behind a dialog.
    void app.restored.then(async () => {
      if (!app.shell.currentWidget)
        await new Promise((resolve) => {
          app.shell.currentChanged?.connect(resolve);
          setTimeout(resolve, OPEN_PATIENCE_MS);
        });
      await app.commands.execute(COMMANDS.offerUpdates);
    });
    watchForEditions(site, documents);
  },
});
