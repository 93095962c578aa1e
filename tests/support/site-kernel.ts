/** The kernel of a real site in a real browser, driven through JupyterLab's own connection to it. */
import { posix } from 'node:path';
import type { Message } from '../../kernel/protocol/message.js';
import { TestKernel } from './kernel.js';

/** Playwright's or Puppeteer's. */
export interface AnyPage {
  goto(url: string): Promise<unknown>;
  evaluate(code: string): Promise<unknown>;
  exposeFunction(name: string, run: (...args: never[]) => unknown): Promise<unknown>;
}

type Listener = (message: Message) => void;

/** It only ends a hang [ms]. */
const PATIENCE = 90_000;

/**
 * Waits until `code` gives something true in the page, and returns that. A driver gives up on one long wait, and a reload
 * breaks one off. A dialog fails it at once, since nobody will answer.
 */
export async function until({ page }: SiteTab, code: string, patience = PATIENCE) {
  let failure: unknown;
  for (const start = Date.now(); Date.now() - start < patience; ) {
    const [value, dialog] = (await page
      .evaluate(`[eval(${JSON.stringify(code)}), document.querySelector('.jp-Dialog')?.textContent]`)
      .catch((error) => {
        failure = error;
        return [];
      })) as [ReturnType<JSON['parse']>, string?];
    if (value) return value;
    // JupyterLab takes this one back by itself.
    if (dialog && !dialog.startsWith('Loading'))
      throw new Error(`The dialog "${dialog}" came, and not: ${code}`);
    await new Promise((resolve) => setTimeout(resolve, 150));
  }
  throw new Error(`This never held: ${code}`, { cause: failure });
}

/** A tab with a site's lab in it. */
export class SiteTab {
  readonly #listeners = new Set<(kernel: number, message: Message) => void>();
  #kernels = 0;

  private constructor(readonly page: AnyPage) {}

  static async open(page: AnyPage, labUrl: string, { offline = false } = {}): Promise<SiteTab> {
    const tab = new SiteTab(page);
    await page.exposeFunction('heard', (kernel: number, json: string) => {
      for (const listener of [...tab.#listeners]) listener(kernel, JSON.parse(json));
    });
    // A first visit reloads itself, which breaks off whatever is being asked of the page.
    await page.goto(labUrl).catch(() => {});
    await until(tab, "Boolean(document.querySelector('.dynlab-course'))");
    // With so little room, the site does not fetch all of itself in the background.
    if (!offline)
      await page.evaluate(
        'if (navigator.storage) navigator.storage.estimate = async () => ({ quota: 5e7 }); 0',
      );
    return tab;
  }

  /** Calls a function, given as text, in the page. */
  call(code: string, ...args: unknown[]) {
    return this.page.evaluate(`(${code})(...${JSON.stringify(args)})`);
  }

  /** Makes the folders above it too. */
  async write(path: string, content: string | Uint8Array): Promise<void> {
    await this.call(
      `async (parts, content) => {
        const { contents } = jupyterapp.serviceManager;
        for (let i = 1; i < parts.length; i++) {
          const folder = parts.slice(0, i).join('/');
          await contents.get(folder, { content: false }).catch(() => contents.save(folder, { type: 'directory' }));
        }
        await contents.save(parts.join('/'), { type: 'file', format: 'base64', content });
      }`,
      path.split('/'),
      Buffer.from(content).toString('base64'),
    );
  }

  /** What the file browser would open, or undefined if there is no such file. */
  async read(path: string): Promise<string | undefined> {
    const code = `(path) => jupyterapp.serviceManager.contents.get(path, { type: 'file', format: 'base64' })
      .then(({ content }) => content, () => undefined)`;
    const content = (await this.call(code, path)) as string | undefined;
    return content === undefined ? undefined : Buffer.from(content, 'base64').toString();
  }

  /** A kernel for a notebook in `folder`, or else in a new one. */
  async startKernel(folder?: string): Promise<TestKernel> {
    const n = this.#kernels++;
    const home = folder ?? `kernel ${n}`;
    if (folder === undefined) await this.write(`${home}/empty`, '');
    const id = await this.call(
      `async (n, path) => {
        const { sessions } = jupyterapp.serviceManager;
        const session = await sessions.startNew({ path, name: path, type: 'notebook', kernel: { name: 'dynlab' } });
        session.kernel.anyMessage.connect((_, { msg, direction }) => direction === 'recv' && heard(n, JSON.stringify(msg)));
        (window.sessions ??= [])[n] = session;
        await session.kernel.info;
        return session.kernel.id;
      }`,
      n,
      posix.join(home, `${n}.ipynb`),
    );

    // What the test has asked for happens in its order.
    let queue: Promise<unknown> = Promise.resolve();
    const inTurn = (act: () => Promise<unknown>) => {
      queue = queue.then(act);
      return queue;
    };
    const onMessage = (listener: Listener) => {
      const own = (kernel: number, message: Message) => kernel === n && listener(message);
      this.#listeners.add(own);
      return () => this.#listeners.delete(own);
    };
    let requests = 0;
    const request = (_: string, type: string, content: object, onOutput?: Listener) =>
      new Promise<Message>((resolve, reject) => {
        const header = {
          msg_id: `request-${n}-${requests++}`,
          msg_type: type,
          username: '',
          date: '',
          version: '5.3',
        };
        let [reply, idle] = [undefined as Message | undefined, false];
        const stop = onMessage((message) => {
          if (message.parent_header.msg_id !== header.msg_id) return;
          if (message.header.msg_type.endsWith('_reply')) reply = message;
          else if (message.header.msg_type !== 'status') onOutput?.(message);
          else idle = message.content.execution_state === 'idle';
          if (reply && idle && stop()) resolve(reply);
        });
        const send = `({ kernel }, header, content) => void kernel.sendShellMessage({ channel: 'shell',
          header: { ...header, session: kernel.clientId }, parent_header: {}, metadata: {}, content }, true)`;
        inTurn(() => this.call(`(...args) => (${send})(sessions[${n}], ...args)`, header, content)).catch(
          reject,
        );
      });
    const act = (code: string) => () => inTurn(() => this.page.evaluate(`sessions[${n}].${code}`));

    return new TestKernel(
      `/work/${home}`,
      {
        id,
        interrupt: act('kernel.interrupt()'),
        restart: act('kernel.restart()'),
        shutdown: act('shutdown()'),
      },
      {
        onMessage,
        request,
        execute: (code: string, onOutput: Listener) =>
          request('shell', 'execute_request', { code }, onOutput),
      },
      (name, content) => void inTurn(() => this.write(posix.join(home, name), content)),
    );
  }
}
