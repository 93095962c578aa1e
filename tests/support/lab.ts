/** A real `dynlab lab`, on a scratch folder and a scratch profile. Build first: `node scripts/build.mjs`. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { distPath } from '../../project/node/files/paths.js';

export interface RunningLab {
  /** Such as http://127.0.0.1:41234. */
  origin: string;
  token: string;
  /** The served folder. */
  folder: string;
  profile: string;
  process: ChildProcess;
  /** All that the command has printed. */
  output(): string;
  /** The address that logs in and opens the file at `path`, or the launcher. */
  url(path?: string): string;
  /** Calls the REST API with the token. */
  api(
    method: string,
    path: string,
    body?: unknown,
  ): Promise<{ status: number; json: ReturnType<JSON['parse']> }>;
  /** Stops it as Ctrl+C does, and removes its scratch folders. */
  stop(): Promise<void>;
}

export async function startLab(
  options: {
    folder?: string;
    profile?: string;
    port?: number;
    env?: NodeJS.ProcessEnv;
    browser?: boolean;
  } = {},
): Promise<RunningLab> {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'dynlab-lab-')));
  const { folder = join(scratch, 'served'), profile = join(scratch, 'profile'), port = 0 } = options;
  mkdirSync(folder, { recursive: true });
  const args = [distPath('cli.main.js'), 'lab', folder, '--port', String(port)];
  if (!options.browser) args.push('--no-browser');
  const child = spawn(process.execPath, args, {
    env: { ...process.env, DYNLAB_LAB_PROFILE: profile, ...options.env },
  });
  const ended = once(child, 'close');
  let output = '';
  const [, origin, token] = await new Promise<string[]>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => {
        output += text;
        const address = /(http:\/\/[\d.:]+)\/lab\S*\?token=(\w+)\s/.exec(output);
        if (address) resolve(address);
      });
    void ended.then(() => reject(new Error(`dynlab lab ended:\n${output}`)));
  });
  return {
    origin,
    token,
    folder,
    profile,
    process: child,
    output: () => output,
    url: (path) => `${origin}/lab${path ? `/tree/${encodeURI(path)}` : ''}?token=${token}`,
    async api(method, path, body) {
      const headers = { Authorization: `token ${token}` };
      const response = await fetch(origin + path, { method, headers, body: JSON.stringify(body) });
      const text = await response.text();
      return { status: response.status, json: text ? JSON.parse(text) : undefined };
    },
    async stop() {
      child.kill('SIGINT');
      await ended;
      rmSync(scratch, { recursive: true, force: true });
    },
  };
}

/** Runs a JupyterLab command, such as 'notebook:run-all-cells', without waiting for it to finish. */
export async function labCommand(page: Page, id: string, args: object = {}): Promise<void> {
  await page.evaluate(`void jupyterapp.commands.execute(${JSON.stringify(id)}, ${JSON.stringify(args)})`);
}

/**
 * Browser code that tells whether the notebook in front has a kernel in this state. A kernel is also idle between two of the
 * requests with which JupyterLab opens a notebook, so their answers must have come too. A cell's request stays
 * listed after its answer.
 */
export function kernelCheck(status: 'idle' | 'busy'): string {
  return `{
    const kernel = window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
    kernel?.status === '${status}' &&
      [...kernel._futures.values()].every(({ msg }) => msg.header.msg_type === 'execute_request') &&
      !document.getElementById('jupyterlab-splash');
  }`;
}

export async function kernelIs(page: Page, status: 'idle' | 'busy'): Promise<void> {
  await page.waitForFunction(kernelCheck(status));
}

/** Opens a document, and then closes all others without a question. An empty lab would open a Launcher, and put that in front. */
export async function openInstead(
  page: { evaluate(code: string): Promise<unknown> },
  path: string,
): Promise<void> {
  await page.evaluate(`jupyterapp.commands.execute('docmanager:open', ${JSON.stringify({ path })}).then((opened) => {
    for (const widget of [...jupyterapp.shell.widgets('main')]) if (widget !== opened) widget.dispose();
    jupyterapp.shell.activateById(opened.id);
  })`);
}
