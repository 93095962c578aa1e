/** What happens once the lab has opened on a site. */
import { ILabShell, type JupyterFrontEndPlugin } from '@jupyterlab/application';
import { NotebookActions } from '@jupyterlab/notebook';
import { fillCache, holdEdition } from '../offline/fill.js';
import { startServiceWorker } from '../offline/register.js';
import type { Site } from './site.js';

/** Below this width, as on a tablet held upright, a lesson needs the whole of it [px]. */
const NARROW = 1000;

/** The rest of the site is fetched after the first cell, or after this long, so as not to delay that cell [ms]. */
const FILL_DELAY_MS = 10_000;

export const arrival = ({ baseUrl, edition }: Site): JupyterFrontEndPlugin<void> => ({
  id: 'dynlab:arrival',
  description: 'Makes room on a small screen, and gets the site ready for use offline.',
  autoStart: true,
  requires: [ILabShell],
  activate(app, shell: ILabShell) {
    holdEdition(baseUrl, edition);
    void app.restored.then(async () => {
      if (window.innerWidth < NARROW) shell.collapseLeft();
      await new Promise((resolve) => {
        setTimeout(resolve, FILL_DELAY_MS);
        NotebookActions.executed.connect((_, { cell }) => cell.model.type === 'code' && resolve(undefined));
      });
      if (!(await startServiceWorker(baseUrl))) return;
      await fillCache(baseUrl, edition);
      document.documentElement.dataset.offline = 'ready';
    });
  },
});
