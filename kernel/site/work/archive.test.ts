import { strToU8, zipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import type { Work } from './work.js';

vi.stubGlobal('navigator', { userAgent: '' });
const { loadArchive } = await import('./archive.js');

/** The names that loading a zip writes. */
async function namesIn(zip: Uint8Array): Promise<string[]> {
  const empty = { files: async () => new Map(), write: async (path: string) => ({ path }) };
  return (await loadArchive(empty as unknown as Work, zip)).added;
}

test.each([
  ["Windows's code page", [0x82, 0xa4], 'éñ.csv'],
  ["macOS's UTF-8", [0xc3, 0xa9], 'é.csv'],
])('a name that a zip does not mark is read in %s', async (_, bytes, name) => {
  const zip = Buffer.from(zipSync({ '##.csv': strToU8('1') }));
  for (const at of [zip.indexOf('##.csv'), zip.lastIndexOf('##.csv')]) zip.set(bytes, at);
  expect(await namesIn(zip)).toEqual([name]);
});

test('a damaged note does not keep a student from their files', async () => {
  const zip = zipSync({ 'é.csv': strToU8('1'), '.dynlab-work.json': strToU8('{"form') });
  expect(await namesIn(zip)).toEqual(['é.csv']);
});
