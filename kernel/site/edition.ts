/** What one run of `dynlab site` tells its pages. Addresses are relative to the site's root. */
import type { Course } from '../lab/course/front-page.js';

export interface PublishedFile {
  /** SHA-256, in hexadecimal. */
  hash: string;
  /** [bytes] */
  size: number;
}

export interface Edition {
  /** Changes whenever anything on the site does. */
  id: string;
  /** dynlab's. */
  version: string;
  /** When it was published, in milliseconds since 1970. */
  date: number;
  /** The folder of dynlab's own files, which is named for their contents. It ends in a slash. */
  app: string;
  course: Course;
  files: [path: string, file: PublishedFile][];
  /** The files in `app`. */
  appFiles: string[];
  /** Whatever keeps its address from one edition to the next. */
  pages: string[];
}

/** The element of a page that holds its edition, as JSON. */
export const EDITION_ELEMENT = 'dynlab-edition';

export const encodePath = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

/** The hash gets a new version past every cache on the way. */
export const fileAddress = (path: string, { hash }: PublishedFile): string =>
  `files/${encodePath(path)}?sha256=${hash}`;

export const labAddress = (path = ''): string => `lab/index.html${path && `?path=${encodePath(path)}`}`;

/** The path in this page's `labAddress`. A plus sign is more often part of a name than a space. */
export const linkedPath = (): string =>
  new URLSearchParams(location.search.replaceAll('+', '%2B')).get('path') ?? '';

/** For a page whose `<html>` gives the way up to the site's root. */
export function thisEdition(): { edition: Edition; baseUrl: string } {
  return {
    edition: JSON.parse(document.getElementById(EDITION_ELEMENT)?.textContent ?? ''),
    baseUrl: new URL(document.documentElement.dataset.root ?? './', location.href).href,
  };
}

/** Names what a site keeps in a browser. Many courses may share a host, and the edition is no part of it. */
export const storageName = (baseUrl: string): string => `dynlab:${new URL(baseUrl).pathname}`;
