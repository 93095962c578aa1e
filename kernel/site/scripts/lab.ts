/** The first script of lab/index.html. It gets isolation if that can be had, and then loads JupyterLab. */
import { linkedPath, thisEdition } from '../edition.js';
import { startServiceWorker } from '../offline/register.js';

/** How long the lab waits for its service worker, before it does without isolation [ms]. */
const PATIENCE_MS = 8000;

const { edition, baseUrl } = thisEdition();
const appUrl = baseUrl + edition.app;

function say(text: string): void {
  const notice = document.getElementById('dynlab-loading');
  if (notice) notice.textContent = text;
}

/** The headers come with the page, so the first visit must load it again. The history's state keeps that to once. */
async function reloadsForIsolation(): Promise<boolean> {
  const running = startServiceWorker(baseUrl);
  const hasTried = history.state?.reloaded === true;
  const isHopeless = window.top !== window || hasTried;
  const tooLate = new Promise<boolean>((resolve) => setTimeout(resolve, PATIENCE_MS, false));
  const reloads = !crossOriginIsolated && !isHopeless && (await Promise.race([running, tooLate]));
  history.replaceState({ reloaded: reloads }, '');
  if (reloads) location.reload();
  return reloads;
}

function configure(): void {
  const config = {
    appName: edition.course.title,
    appNamespace: 'lab',
    appVersion: edition.version,
    baseUrl,
    wsUrl: '',
    appUrl: '/lab',
    themesUrl: `${edition.app}themes`,
    mode: 'multiple-document',
    workspace: 'default',
    treePath: linkedPath(),
    preferredPath: '/',
    // JupyterLab reads this to choose chunked uploads.
    notebookVersion: '[2, 14, 0]',
    terminalsAvailable: false,
  };
  const element = { id: 'jupyter-config-data', type: 'application/json', text: JSON.stringify(config) };
  document.head.append(Object.assign(document.createElement('script'), element));
}

async function open(): Promise<void> {
  if (location.protocol === 'file:')
    return say('A browser cannot run this site from a folder. Put it on a web server, and open it there.');
  if (await reloadsForIsolation()) return;
  configure();
  const [, { started }] = await Promise.all([import(`${appUrl}site-early.js`), import(`${appUrl}site.js`)]);
  await started;
  document.getElementById('dynlab-loading')?.remove();
}

open().catch((error: Error) => {
  console.error(error);
  say(
    `The lab could not be loaded. Check your connection, and reload the page: your work is safe. (${error.message})`,
  );
});
