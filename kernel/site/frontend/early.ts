/** What can begin while JupyterLab's scripts still load. The page imports this ahead of them. */
import { threadsStarter } from '../../web/page/threads.js';
import { linkedPath, thisEdition } from '../edition.js';
import { Work } from '../work/work.js';
import { fileStore } from './file-store.js';
import type { Site } from './site.js';

const { edition, baseUrl } = thisEdition();

export const site: Site = {
  edition,
  baseUrl,
  appUrl: baseUrl + edition.app,
  work: new Work(baseUrl, edition),
};
export const store = fileStore(site.work);
/** A link to a file of another kind may never need a kernel. */
const expectsKernel = /(^|\.ipynb)$/i.test(linkedPath());
export const startThreads = threadsStarter(`${site.appUrl}kernel/`, store, expectsKernel);
