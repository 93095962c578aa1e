/** Whether the service worker runs. Where it is missing or forbidden, this is false: it never throws. */
export async function startServiceWorker(baseUrl: string): Promise<boolean> {
  try {
    const registration = await navigator.serviceWorker.register(`${baseUrl}service-worker.js`);
    const worker = registration.active ?? registration.waiting ?? registration.installing;
    while (worker && !['activated', 'redundant'].includes(worker.state))
      await new Promise((resolve) => worker.addEventListener('statechange', resolve, { once: true }));
    return worker?.state === 'activated';
  } catch {
    return false;
  }
}
