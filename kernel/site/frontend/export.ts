/** A notebook as one HTML file, made in the page by the export that `dynlab run` and the lab use. */
import { Notification, showErrorMessage } from '@jupyterlab/apputils';
import paths from 'path-browserify';
import { encodeCanvas } from '../../../project/web/images.js';
import { namedFiles, renderDocument } from '../../export/document.js';
import { mediaTypeOf } from '../../export/media.js';
import type { MediaFile, Sources } from '../../export/sources.js';
import { openNotebook } from '../../lab/files/notebook-file.js';
import { nameOf, parentOf, splitExtension } from '../work/names.js';
import { download } from './download.js';
import type { Site } from './site.js';

/** [ms] */
const MAX_DECODING_TIME = 30_000;

function toJpeg(frame: CanvasImageSource, width: number, height: number): Promise<Uint8Array> {
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.drawImage(frame, 0, 0);
  return encodeCanvas(canvas, 'jpeg');
}

async function lastOfGif(data: Uint8Array): Promise<Uint8Array> {
  const decoder = new ImageDecoder({ data, type: 'image/gif' });
  try {
    await Promise.all([decoder.tracks.ready, decoder.completed]);
    const { image } = await decoder.decode({
      frameIndex: (decoder.tracks.selectedTrack?.frameCount ?? 1) - 1,
    });
    return await toJpeg(image, image.displayWidth, image.displayHeight).finally(() => image.close());
  } finally {
    decoder.close();
  }
}

async function lastOfVideo(bytes: Uint8Array): Promise<Uint8Array> {
  const src = URL.createObjectURL(new Blob([new Uint8Array(bytes)]));
  const video = Object.assign(document.createElement('video'), { muted: true, preload: 'auto', src });
  try {
    await new Promise((resolve, reject) => {
      video.onloadeddata = () => {
        // At the very end, Firefox often has no frame to draw.
        video.currentTime = Math.min(video.duration, Number.MAX_SAFE_INTEGER) - 0.001;
      };
      video.onseeked = () => {
        if (video.readyState >= video.HAVE_CURRENT_DATA) resolve(undefined);
        else video.oncanplay = resolve;
      };
      video.onerror = reject;
      setTimeout(reject, MAX_DECODING_TIME);
    });
    return await toJpeg(video, video.videoWidth, video.videoHeight);
  } finally {
    URL.revokeObjectURL(src);
  }
}

/** The export reads without waiting, so the files that the notebook names are fetched first. */
async function sourcesFor({ work, appUrl }: Site, notebook: unknown, folder: string): Promise<Sources> {
  const found = new Map<string, MediaFile | Error>();
  for (const given of namedFiles(notebook)) {
    const path = paths.resolve('/', folder, given).slice(1);
    const name = nameOf(path);
    try {
      const bytes = mediaTypeOf(name) === undefined ? undefined : (await work.read(path)).bytes;
      found.set(given, { name, size: bytes?.length, read: () => bytes as Uint8Array });
    } catch (error) {
      found.set(given, new Error((error as Error).message.replace(/\.$/, '')));
    }
  }
  return {
    file(path) {
      const file = found.get(path) as MediaFile | Error;
      if (file instanceof Error) throw file;
      return file;
    },
    async katex(path) {
      const response = await fetch(`${appUrl}katex/${path}`);
      if (!response.ok) throw new Error(`The site has no katex/${path}. Reload the page.`);
      return new Uint8Array(await response.arrayBuffer());
    },
    lastFrame: (video, isGif) => (isGif ? lastOfGif(video) : lastOfVideo(video)),
  };
}

export async function downloadHtml(site: Site, path: string): Promise<void> {
  const [title] = splitExtension(nameOf(path));
  try {
    const notebook = openNotebook((await site.work.read(path)).bytes);
    const sources = await sourcesFor(site, notebook, parentOf(path));
    const warn = (message: string): void => void Notification.warning(message, { autoClose: false });
    const html = await renderDocument(notebook, { title, sources, warn });
    download(`${title}.html`, new Blob([html], { type: 'text/html' }));
  } catch (error) {
    await showErrorMessage(`${nameOf(path)} was not exported`, error as Error);
  }
}
