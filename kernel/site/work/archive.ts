/** All of a student's work as one zip: their files as they are, and a note. It is a stored format (docs/site.md). */
import crc32 from 'crc-32';
import { unzipSync, type Zippable, zipSync } from 'fflate';
import { fromLatin1, viewOf } from '../../../project/platform/bytes.js';
import { isUtf8, objectOr } from '../../protocol/nbformat.js';
import { isSoundPath, nameOf } from './names.js';
import { hashOf, type Work } from './work.js';

/** `{ format, bases }`, where `bases` gives by path the SHA-256 of the course's file that the student began from. */
const NOTE = '.dynlab-work.json';
const FORMAT = 1;

const MAX_BYTES = 2 ** 30;
const MAX_FILES = 10_000;
const TOO_LARGE = `It holds more than ${MAX_FILES} files or 1 GiB.`;

export interface Loaded {
  /** Files that are now as in the zip. */
  added: string[];
  /** Files that went beside one of the student's own with the same name. */
  copies: string[];
  /** Files that were here already. */
  same: string[];
}

export async function saveArchive(work: Work): Promise<Uint8Array> {
  const entries: Zippable = Object.create(null);
  const bases: Record<string, string | undefined> = Object.create(null);
  for (const { path, kind, own, modified, base } of (await work.files()).values()) {
    if (!own) continue;
    if (kind === 'folder') entries[`${path}/`] = new Uint8Array();
    else {
      const level = /\.(mp4|webm|gif|png|jpe?g|zip|dynrun)$/i.test(path) ? 0 : 3;
      entries[path] = [(await work.read(path)).bytes, { mtime: modified, level }];
      bases[path] = base;
    }
  }
  entries[NOTE] = new TextEncoder().encode(JSON.stringify({ format: FORMAT, bases }));
  return zipSync(entries);
}

/** What fflate neither checks nor tells of each entry, in their order (APPNOTE 6.3, 4.3.12). */
function directory(zip: Uint8Array): { checksum: number; saysUtf8: boolean }[] {
  const view = viewOf(zip);
  let end = zip.length - 22;
  while (view.getUint32(end, true) !== 0x06054b50) end--;
  let at = view.getUint32(end + 16, true);
  if (at === 0xffffffff) at = Number(view.getBigUint64(Number(view.getBigUint64(end - 12, true)) + 48, true));
  const found = [];
  while (view.getUint32(at, true) === 0x02014b50) {
    found.push({
      checksum: view.getInt32(at + 16, true),
      saysUtf8: (view.getUint16(at + 8, true) & 0x800) !== 0,
    });
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return found;
}

/** The upper half of code page 437, in which a zip's names are unless it says otherwise (APPNOTE 6.3, appendix D). */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/** fflate reads such a name as Latin-1. macOS writes UTF-8 without saying so, and some Windows programs write backslashes. */
function plainName(name: string, saysUtf8: boolean): string {
  let text = name;
  if (!saysUtf8) {
    const bytes = fromLatin1(name);
    text = isUtf8(bytes)
      ? new TextDecoder().decode(bytes)
      : name.replace(/[\x80-\xff]/g, (each) => CP437[each.charCodeAt(0) - 0x80]);
  }
  return text.replaceAll('\\', '/').replace(/^\.\//, '').normalize();
}

function unpack(zip: Uint8Array): Map<string, Uint8Array> {
  const names: string[] = [];
  let total = 0;
  try {
    const files = unzipSync(zip, {
      filter({ name, originalSize }) {
        total += originalSize;
        if (names.push(name) > MAX_FILES || total > MAX_BYTES) throw new Error(TOO_LARGE);
        return true;
      },
    });
    const entries = directory(zip);
    if (names.some((name, i) => crc32.buf(files[name]) !== entries[i].checksum))
      throw new Error('A checksum is wrong.');
    return new Map(names.map((name, i) => [plainName(name, entries[i].saysUtf8), files[name]]));
  } catch (error) {
    if ((error as Error).message === TOO_LARGE) throw error;
    throw new Error('It is not a zip, or it is damaged or has a password.');
  }
}

function readNote(bytes: Uint8Array | undefined): Record<string, unknown> | undefined {
  if (!bytes) return undefined;
  let note: unknown;
  try {
    note = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    // The files are sound. Without their bases, the student is asked about each that the course has too.
  }
  const { format, bases } = objectOr(note);
  if (Number(format) > FORMAT)
    throw new Error('A newer dynlab has saved it. Unzip it, and upload the files.');
  return objectOr(bases);
}

/** Any zip will do. Nothing of the student's is replaced, and nothing is written unless the whole zip is sound. */
export async function loadArchive(work: Work, zip: Uint8Array): Promise<Loaded> {
  const all = unpack(zip);
  // A zip that was unpacked and packed again has gained a folder.
  const notePath = [...all.keys()]
    .filter((path) => nameOf(path) === NOTE)
    .sort((a, b) => a.length - b.length)[0];
  const top = notePath?.slice(0, -NOTE.length) ?? '';
  const bases = readNote(all.get(notePath));
  const wanted = [...all]
    .map(([path, bytes]) => [path.startsWith(top) ? path.slice(top.length) : path, bytes] as const)
    .filter(
      ([path]) =>
        path !== '' &&
        nameOf(path) !== NOTE &&
        !/(^|\/)(__MACOSX|\.DS_Store|Thumbs\.db|\.ipynb_checkpoints)(\/|$)/.test(path),
    );
  const unsound = wanted.find(([path]) => !isSoundPath(path.replace(/\/$/, '')));
  if (unsound) throw new Error(`It names a file outside its own folder: ${unsound[0]}`);

  const loaded: Loaded = { added: [], copies: [], same: [] };
  for (const [path, bytes] of wanted) {
    if (path.endsWith('/')) await work.makeFolder(path.slice(0, -1)).catch(() => {});
    else if (await isHere(work, path, bytes)) loaded.same.push(path);
    else {
      const base = bases && (typeof bases[path] === 'string' ? bases[path] : null);
      const entry = await work.write(path, bytes, {
        base,
        spare: { if: ({ own }) => own, label: 'from zip' },
      });
      loaded[entry.path === path ? 'added' : 'copies'].push(entry.path);
    }
  }
  return loaded;
}

/** Under its own name, or as the copy that an earlier load made. */
async function isHere(work: Work, path: string, bytes: Uint8Array): Promise<boolean> {
  for (const entry of (await work.files()).values()) {
    if (entry.kind !== 'file' || entry.size !== bytes.length) continue;
    if (entry.path !== path && entry.path.replace(/ \(from zip( \d+)?\)/, '') !== path) continue;
    const hash = entry.own ? hashOf((await work.read(entry.path)).bytes) : entry.revision;
    if (hash === hashOf(bytes)) return true;
  }
  return false;
}
