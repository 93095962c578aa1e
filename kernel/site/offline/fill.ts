/** Fetches the whole of an edition into the cache, with what is otherwise loaded on demand, and drops older ones. */
import { EDITION_ELEMENT, type Edition, encodePath, fileAddress, storageName } from '../edition.js';
import { freeBytes, keep, openCache } from './cache.js';

/** Requests at a time. Fewer than a browser allows, so that the student's own go first. */
const AT_ONCE = 4;

/** With less free than this, what there is goes to the student's work [bytes]. */
const ROOM_FOR_WORK = 100e6;

const [FIRST_RETRY_MS, LAST_RETRY_MS] = [5000, 3_600_000];

async function fetchAll(cache: Cache, urls: string[]): Promise<boolean> {
  const waiting = urls.toReversed();
  let isWhole = true;
  const fetchRest = async (): Promise<void> => {
    for (let url = waiting.pop(); url; url = waiting.pop())
      if (!(await keep(cache, url, await fetch(url, { cache: 'reload' })))) isWhole = false;
  };
  await Promise.all(Array.from({ length: AT_ONCE }, fetchRest));
  return isWhole;
}

/** Tells other tabs, for as long as this one is open, that it needs its edition's files. */
export function holdEdition(baseUrl: string, { id }: Edition): void {
  navigator.locks
    ?.request(`${storageName(baseUrl)}:edition:${id}`, { mode: 'shared' }, () => new Promise(() => {}))
    .catch(() => {});
}

/** Whether the host now has another edition. */
export async function isOutdated(baseUrl: string, { id }: Edition): Promise<boolean> {
  const response = await fetch(`${baseUrl}lab/index.html`, { cache: 'reload' });
  const text = await response.text();
  return text.includes(EDITION_ELEMENT) && !text.includes(id);
}

async function fill(baseUrl: string, edition: Edition): Promise<boolean> {
  if ((await freeBytes()) < ROOM_FOR_WORK) return false;
  const cache = await openCache(baseUrl);
  const full = (address: string): string => new URL(address, baseUrl).href;
  const contents = [
    ...edition.files.map(([path, file]) => fileAddress(path, file)),
    ...edition.appFiles.map((path) => edition.app + encodePath(path).replaceAll('%40', '@')),
    ...edition.course.lessons.flatMap(({ picture }) => picture ?? []),
  ].map(full);
  const pages = edition.pages.map(full);
  const done = full(`edition-${edition.id}`);

  const had = new Set((await cache.keys()).map(({ url }) => url));
  if (
    !(await fetchAll(
      cache,
      [...new Set(contents)].filter((url) => !had.has(url)),
    ))
  )
    return false;
  if (!had.has(done)) {
    // The host may have moved on to another edition, whose page would need files that are not here.
    if (await isOutdated(baseUrl, edition)) return false;
    if (!(await fetchAll(cache, pages))) return false;
    await cache.put(done, new Response());
  }

  const prefix = `${storageName(baseUrl)}:edition:`;
  const { held = [] } = await navigator.locks.query();
  const isShared = held.some(({ name }) => name?.startsWith(prefix) && name !== prefix + edition.id);
  const needed = new Set([...contents, ...pages, done]);
  for (const url of had)
    if (!needed.has(url) && (!isShared || url.startsWith(full('edition-')))) await cache.delete(url);
  return true;
}

/** Resolves once the site works offline. What a poor connection cuts short is taken up again, here or on the next visit. */
export async function fillCache(baseUrl: string, edition: Edition): Promise<void> {
  for (let wait = FIRST_RETRY_MS; !(await fill(baseUrl, edition).catch(() => false)); wait *= 2)
    await new Promise((resolve) => {
      setTimeout(resolve, Math.min(wait, LAST_RETRY_MS));
      addEventListener('online', resolve, { once: true });
    });
}
