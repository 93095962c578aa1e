/** A real `dynlab site`, under a sub-path of a static server that sets no header but the type. Build first. */
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { lookup } from 'mime-types';
import { distPath } from '../../project/node/files/paths.js';

/** By path. An object is written as JSON, and null removes the file. */
export type CourseFiles = Record<string, string | Uint8Array | object | null>;

export interface RunningSite {
  /** Such as http://127.0.0.1:41234/me/course/. */
  url: string;
  /** The course's folder, and the site's. */
  folder: string;
  out: string;
  /** Each request so far: its path within the site, and whether there is such a file. */
  requests: { path: string; found: boolean }[];
  /** While false, the server drops every connection. */
  online: boolean;
  labUrl(path?: string): string;
  /** Changes the course and publishes it again. Returns what the command printed. */
  publish(files?: CourseFiles): Promise<string>;
  stop(): Promise<void>;
}

/** A notebook of code cells. A source that begins with `# ` is Markdown. */
export function notebookOf(...sources: string[]) {
  const cells = sources.map((source, i) => ({
    id: `cell-${i}`,
    metadata: {},
    source,
    ...(source.startsWith('# ')
      ? { cell_type: 'markdown' }
      : { cell_type: 'code', execution_count: null, outputs: [] }),
  }));
  const kernelspec = { name: 'dynlab', display_name: 'dynlab (TypeScript)', language: 'typescript' };
  return { cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 5 };
}

/** A cell that needs a model, and the algebra, which are both loaded on demand. */
export const ON_DEMAND = `import { Simulator, assets } from 'dynlab';
const sim = await Simulator.create();
const body = await sim.loadUrdf(assets['pendulum.urdf'], { fixed: true });
await body.lagrange();
console.log('joints:', body.jointNames.length);`;

export function writeFiles(folder: string, files: CourseFiles): void {
  for (const [path, data] of Object.entries(files)) {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    if (data === null) rmSync(file);
    else
      writeFileSync(
        file,
        typeof data === 'string' || data instanceof Uint8Array ? data : JSON.stringify(data),
      );
  }
}

const BASE = '/me/course/';

/** Give `files` for a scratch course, or the `folder` of one that exists. */
export async function startSite(options: { files?: CourseFiles; folder?: string }): Promise<RunningSite> {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'dynlab-site-')));
  const { folder = join(scratch, 'course') } = options;
  const out = join(scratch, 'site');
  const server = createServer(async (request, response) => {
    if (!site.online) return void response.destroy();
    const { pathname } = new URL(request.url ?? '', site.url);
    const path = decodeURIComponent(pathname.replace(/\/$/, '/index.html')).replace(BASE, '');
    const bytes = pathname.startsWith(BASE) && (await readFile(join(out, path)).catch(() => undefined));
    site.requests.push({ path, found: Boolean(bytes) });
    if (bytes)
      response.writeHead(200, { 'Content-Type': lookup(path) || 'application/octet-stream' }).end(bytes);
    else response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${BASE}`;
  const site: RunningSite = {
    url,
    folder,
    out,
    requests: [],
    online: true,
    labUrl: (path) => `${url}lab/index.html${path ? `?path=${encodeURIComponent(path)}` : ''}`,
    async publish(files = {}) {
      writeFiles(folder, files);
      const args = [distPath('cli.main.js'), 'site', folder, '-o', out];
      return (await promisify(execFile)(process.execPath, args)).stdout;
    },
    async stop() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
      rmSync(scratch, { recursive: true, force: true });
    },
  };
  await site.publish(options.files).catch(async (error) => {
    await site.stop();
    throw error;
  });
  return site;
}
