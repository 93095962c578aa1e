/** The front page's script. It gets the lab ready while the student reads. */
import { thisEdition } from '../edition.js';
import { fillCache } from '../offline/fill.js';
import { startServiceWorker } from '../offline/register.js';

/** A student who goes straight on to a lesson fetches only what that needs [ms]. */
const FILL_DELAY_MS = 3000;

async function prepare(): Promise<void> {
  const { edition, baseUrl } = thisEdition();
  const status = document.getElementById('offline');
  if (!status || !(await startServiceWorker(baseUrl))) return;
  await new Promise((resolve) => setTimeout(resolve, FILL_DELAY_MS));
  await fillCache(baseUrl, edition);
  status.textContent = 'This site now works offline too.';
}

void prepare();
