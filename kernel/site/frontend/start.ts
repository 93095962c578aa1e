/** Starts JupyterLab on a site. scripts/build-lab.mjs calls this with the built-in extensions' plugins. */
import { IDefaultDrive, IKernelManager } from '@jupyterlab/services';
import { launch, type Plugins, type Renderers } from '../../lab/frontend/launch.js';
import { manual } from '../../lab/frontend/manual.js';
import { startHere } from '../../lab/frontend/start-here.js';
import { labAddress } from '../edition.js';
import { address } from './address.js';
import { arrival } from './arrival.js';
import { menu } from './commands.js';
import { documents } from './documents.js';
import { nameDownloads } from './download.js';
import { recoverDrafts } from './drafts.js';
import { site } from './early.js';
import { startServices } from './services.js';
import { storage } from './storage.js';
import { updates } from './updates.js';
import { zip } from './zip.js';

/** Plugins that need a server, or that one of ours replaces. */
const LEFT_OUT = [
  /^@jupyterlab\/services-extension:/,
  /^@jupyterlab\/application-extension:router$/,
  /^@jupyterlab\/apputils-extension:(resolver|workspaces)$/,
  /^@jupyterlab\/docmanager-extension:saving-status$/,
  /^@jupyterlab\/filebrowser-extension:share-file$/,
];

export async function start(builtIn: Plugins, renderers: Renderers): Promise<void> {
  const { edition, baseUrl } = site;
  const { services, drive } = startServices(site);
  const links = {
    lesson: (path: string) => baseUrl + labAddress(path),
    manual: `${baseUrl}manual/index.html`,
    base: baseUrl,
  };
  nameDownloads();
  await recoverDrafts(site);
  const plugins = [
    ...builtIn.filter(({ id }) => !LEFT_OUT.some((pattern) => pattern.test(id))),
    ...address(site),
    arrival(site),
    documents(site, drive),
    manual(links.manual),
    menu,
    startHere({ course: async () => edition.course, links, opensOn: () => true }),
    storage(site),
    updates(site),
    zip(site),
    { id: 'dynlab:drive', provides: IDefaultDrive, activate: () => drive },
    { id: 'dynlab:kernels', provides: IKernelManager, activate: () => services.kernels },
  ];
  await launch(plugins, renderers, services);
}
