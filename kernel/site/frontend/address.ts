/** A static host knows only the addresses of files, so the open document's path goes in the query. */
import { IRouter, type JupyterFrontEndPlugin, Router } from '@jupyterlab/application';
import { IWindowResolver } from '@jupyterlab/apputils';
import { PageConfig } from '@jupyterlab/coreutils';
import type { ReadonlyPartialJSONObject as Arguments } from '@lumino/coreutils';
import { labAddress } from '../edition.js';
import { parentOf } from '../work/names.js';
import type { Site } from './site.js';

const LOAD_LAYOUT = 'apputils:load-statedb';

class QueryRouter extends Router {
  /** The file browser goes to the folder of the link's file once that is open, which must not take the file's address. */
  folderOfLink: string | undefined;

  override navigate(url: string, { hard }: IRouter.INavOptions = {}): void {
    const path = /^\/?(?:lab|doc)\/tree\/([^?#]*)/.exec(url.replace(this.base, ''))?.[1];
    if (path && decodeURIComponent(path) === this.folderOfLink) this.folderOfLink = undefined;
    else if (path !== undefined || /(lab|doc)$/.test(url))
      history.replaceState(history.state, '', this.base + labAddress(decodeURIComponent(path ?? '')));
    if (hard) this.reload();
  }
}

const router = ({ work }: Site): JupyterFrontEndPlugin<IRouter> => ({
  id: 'dynlab:router',
  description: 'Keeps the open document in the address.',
  autoStart: true,
  provides: IRouter,
  activate({ commands, started, restored }) {
    /** JupyterLab would open the link's file only after waiting up to a second to save the layout that it has just loaded. */
    async function loadLayout(args: Arguments): Promise<void> {
      void commands.execute(LOAD_LAYOUT, args);
      const path = PageConfig.getOption('treePath');
      const [files] = await Promise.all([work.files(), restored]);
      if (files.get(path)?.kind !== 'file') return;
      made.folderOfLink = parentOf(path);
      await commands.execute('docmanager:open', { path });
    }
    const execute = (id: string, args: Arguments) =>
      id === LOAD_LAYOUT ? loadLayout(args) : commands.execute(id, args);
    const base = new URL(PageConfig.getBaseUrl()).pathname;
    const made = new QueryRouter({ base, commands: { execute } as typeof commands });
    void started.then(() => made.route());
    return made;
  },
});

/** JupyterLab's own sends a second tab to the address of another workspace. */
const windowName: JupyterFrontEndPlugin<IWindowResolver> = {
  id: 'dynlab:window-name',
  description: 'Lets any number of tabs have the same address.',
  autoStart: true,
  provides: IWindowResolver,
  activate: () => ({ name: PageConfig.defaultWorkspace }),
};

export const address = (site: Site) => [router(site), windowName];
