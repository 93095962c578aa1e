import { randomId } from '../../protocol/message.js';
import { STOP } from '../../threads/contracts.js';
import { Peer } from '../../threads/rpc.js';
import { PACKS, type RuntimeWorkerApi, type Start, type WorkerApi } from '../contracts.js';
import { FileRelay, type FileStore } from './store.js';

const named = (name: string, message: string): Error => Object.assign(new Error(message), { name });

const notLoaded = (why: string): Error =>
  named(
    'KernelNotLoaded',
    `The kernel could not be loaded: ${why.replace(/\.$/, '')}. Check your connection, and run the cell again. ` +
      'If that does not help, save the notebook and reload the page, in an up-to-date browser.',
  );

const died = (why: string): Error =>
  named(
    'KernelDied',
    `The kernel has ended: ${why.replace(/\.$/, '')}. Its variables are lost, and your files are kept. ` +
      'The next cell starts a new one, so run the notebook again from the top.',
  );

/** A kernel's two workers, from their start to their end. */
export class Threads {
  /** Shared with the workers only where the page is isolated. */
  readonly stop = new Int32Array(
    new (globalThis.crossOriginIsolated ? SharedArrayBuffer : ArrayBuffer)(
      STOP.slots * Int32Array.BYTES_PER_ELEMENT,
    ),
  );
  /** The server's ends. */
  readonly ports: { runtime: MessagePort; compiler: MessagePort };
  readonly runtime: Peer<RuntimeWorkerApi>;
  /** Rejects with the reason for their end, if that comes first. */
  readonly loaded: Promise<void>;
  /** Resolves to why they have ended. */
  readonly ended: Promise<Error>;
  isLoaded = false;
  hasEnded = false;
  readonly #compiler: Peer<WorkerApi>;
  readonly #relay: FileRelay;
  readonly #workers: Worker[] = [];
  #listed: { runtime: Promise<void>; compiler: Promise<void> } | undefined;
  #announceEnd!: (reason: Error) => void;

  /** `url` is that of the folder with the workers' scripts. */
  constructor(url: string, store: FileStore) {
    this.#relay = new FileRelay(store);
    this.ended = new Promise((resolve) => {
      this.#announceEnd = resolve;
    });
    const [runtime, compiler] = [0, 1].map(() => ({
      page: new MessageChannel(),
      server: new MessageChannel(),
    }));
    const between = new MessageChannel();
    this.ports = { runtime: runtime.server.port1, compiler: compiler.server.port1 };
    this.runtime = new Peer(runtime.page.port1, this.#relay);
    this.#compiler = new Peer(compiler.page.port1);

    const load = async (name: string, channels: typeof runtime, sibling: MessagePort, pack: string) => {
      const [page, server, lock] = [
        channels.page.port2,
        channels.server.port2,
        `dynlab-${name}-${randomId()}`,
      ];
      this.#start(new URL(`${name}.webworker.js`, url), { page, server, sibling, stop: this.stop, lock });
      const response = await fetch(new URL(pack, url));
      if (!response.ok) throw new Error(`the site answers ${response.status} for ${pack}`);
      const peer: Peer<WorkerApi> = name === 'runtime' ? this.runtime : this.#compiler;
      await peer.call('load', await response.arrayBuffer());
      navigator.locks
        ?.request(lock, () => this.end(died('the browser or the code has closed it')))
        .catch(() => {});
    };
    const loading = Promise.all([
      load('compiler', compiler, between.port1, PACKS.declarations),
      load('runtime', runtime, between.port2, PACKS.sizes),
    ]).then(
      () => {
        this.isLoaded = true;
      },
      (error: Error) => this.end(notLoaded(error.message)),
    );
    this.loaded = Promise.race([loading, this.ended]).then(async () => {
      if (this.hasEnded) throw await this.ended;
    });
    this.loaded.catch(() => {});
  }

  /** Shows the workers the site's files as they are now. Resolves once the compiler has them, and the runtime if `both`. */
  async refreshFiles(both: boolean): Promise<void> {
    await this.#relay.refresh((listing) => {
      const send = (peer: Peer<WorkerApi>): Promise<void> => peer.call('list', listing).catch(() => {});
      this.#listed = { runtime: send(this.runtime), compiler: send(this.#compiler) };
    });
    await this.#listed?.compiler;
    if (both) await this.#listed?.runtime;
  }

  end(reason: Error): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    for (const worker of this.#workers) worker.terminate();
    for (const peer of [this.runtime, this.#compiler]) peer.close(reason);
    this.#announceEnd(reason);
  }

  #start(script: URL, start: Start): void {
    const worker = new Worker(script, { type: 'module' });
    this.#workers.push(worker);
    worker.onerror = (event) => {
      event.preventDefault();
      const why = event.message || `${script.pathname.split('/').pop()} did not arrive`;
      this.end(this.isLoaded ? died(why) : notLoaded(why));
    };
    worker.postMessage(start, [start.page, start.server, start.sibling]);
  }
}

/** Gives each kernel its workers. With `ahead`, those of the first start now. */
export function threadsStarter(url: string, store: FileStore, ahead: boolean): () => Threads {
  let spare = ahead ? new Threads(url, store) : undefined;
  return () => {
    const threads = spare && !spare.hasEnded ? spare : new Threads(url, store);
    spare = undefined;
    return threads;
  };
}
