import type { Supervisor } from '../../server/seam.js';
import { red } from '../../threads/colours.js';
import { type CompilerApi, type Failure, type RuntimeApi, STOP } from '../../threads/contracts.js';
import type { Peer } from '../../threads/rpc.js';
import type { Threads } from './threads.js';

/** How long a press may go unheard before the user is asked what to do. */
const PATIENCE_MS = 1500;
const SLOW_START_MS = 10_000;
const QUEUE_MS = 200;

const UNHEARD = {
  isolated: 'This code does not respond to Stop, and a browser cannot end it by force.',
  unisolated:
    'On this page, Stop cannot reach a loop that never waits. (Where the site is open in a tab of its own, over https, it can.)',
  choice:
    'Wait for it, or press Stop again to restart the kernel, which loses its variables. Your files are kept.',
};

const RESTARTED =
  'The cell did not respond, so the kernel was restarted. Its variables are lost, and your files are kept. ' +
  'Run the notebook again from the top.';

/** As Chromium, Firefox and Safari word it. */
const NOT_FETCHED = /dynamically imported module|Importing a module script failed/;
const FETCH_ADVICE =
  'A part of dynlab that is loaded on first use did not arrive. Check your connection, and run the cell again. ' +
  'If that does not help, restart the kernel.';

const failure = (ename: string, evalue: string): Failure => ({
  ename,
  evalue,
  traceback: [`${red(ename)}: ${evalue}`],
});

export interface SupervisorParts {
  threads: Threads;
  runtime: Peer<RuntimeApi>;
  compiler: Peer<CompilerApi>;
  version: string;
  /** The kernel's. */
  id: string;
  /** Resolves to the folder that its cells run in. */
  folder(): Promise<string>;
  /** Prints under the latest cell. */
  warn(text: string): void;
  /** Takes back all that stands under it. */
  clear(): void;
}

/** Has charge of a kernel's workers. A browser cannot break into one, so the only force is to end them. */
export class WebSupervisor implements Supervisor {
  readonly version: string;
  readonly engine = 'a browser';
  /** Whether the user knows of the workers' end, or has lost nothing by it. */
  isTold = true;
  readonly #parts: SupervisorParts;
  #assigned: Promise<void> | undefined;
  /** Gives up a cell that has not begun. */
  #giveUp: (() => void) | undefined;
  #press: 'none' | 'unheard' | 'ignored' = 'none';

  constructor(parts: SupervisorParts) {
    this.#parts = parts;
    this.version = parts.version;
    void parts.threads.ended.then((reason) => {
      for (const peer of [parts.runtime, parts.compiler]) peer.close(reason);
    });
  }

  /**
   * Resolves when the workers are in the notebook's folder, and see its files as they are now. A request that is not
   * `toRun` does not wait for the runtime, which may be busy.
   */
  async prepare(toRun: boolean): Promise<void> {
    const { threads, runtime, folder, id } = this.#parts;
    await threads.loaded;
    await threads.refreshFiles(toRun || !this.#assigned);
    this.#assigned ??= folder().then((path) => runtime.call('assign', path, id));
    await this.#assigned.catch((error) => {
      this.#assigned = undefined;
      throw error;
    });
  }

  async run(execute: () => Promise<Failure | undefined>): Promise<Failure | undefined> {
    const { threads } = this.#parts;
    try {
      if (!(await this.#prepareUnlessStopped()))
        return failure('Stopped', 'The cell was stopped before it began.');
      threads.runtime.tell('beginCell');
      const outcome = await execute();
      const unsaved = (await threads.runtime.call('endCell')).join('\n');
      if (unsaved && outcome) this.#parts.warn(unsaved);
      if (outcome && NOT_FETCHED.test(outcome.evalue)) outcome.traceback.push(FETCH_ADVICE);
      return outcome ?? (unsaved ? failure('NotSaved', unsaved) : undefined);
    } catch (error) {
      // The rest of a "Run All" must arrive in time to be dropped, or it would run in the next kernel.
      await new Promise((resolve) => setTimeout(resolve, QUEUE_MS));
      throw error;
    } finally {
      this.isTold = threads.hasEnded;
    }
  }

  stop(): void {
    const { threads, runtime } = this.#parts;
    this.#giveUp?.();
    if (!threads.isLoaded || threads.hasEnded) return;
    if (this.#press === 'ignored' && !this.#isNoticed()) {
      threads.end(Object.assign(new Error(RESTARTED), { name: 'Stopped' }));
      return;
    }
    Atomics.add(threads.stop, STOP.pressed, 1);
    Atomics.store(threads.stop, STOP.flag, 1);
    runtime.tell('interrupt');
    this.#press = 'unheard';
    const timer = setTimeout(() => {
      if (this.#press !== 'unheard' || this.#isNoticed()) return;
      this.#press = 'ignored';
      this.#parts.warn(
        `${globalThis.crossOriginIsolated ? UNHEARD.isolated : UNHEARD.unisolated}\n${UNHEARD.choice}`,
      );
    }, PATIENCE_MS);
    const heard = (): void => {
      clearTimeout(timer);
      this.#press = 'none';
    };
    threads.runtime.call('hearStop').then(heard, heard);
  }

  async shutDown(): Promise<void> {
    this.#parts.threads.end(new Error('The kernel was shut down.'));
  }

  /** Whether a guard has met the latest press. Only shared memory tells. */
  #isNoticed(): boolean {
    const { stop } = this.#parts.threads;
    return Atomics.load(stop, STOP.noticed) === Atomics.load(stop, STOP.pressed);
  }

  async #prepareUnlessStopped(): Promise<boolean> {
    let isSlow = false;
    const slow = setTimeout(() => {
      isSlow = !this.#parts.threads.isLoaded;
      if (isSlow) this.#parts.warn('The kernel is still loading. The cell will run when it has.');
    }, SLOW_START_MS);
    try {
      return await new Promise<boolean>((resolve, reject) => {
        this.#giveUp = () => resolve(false);
        this.prepare(true).then(() => resolve(true), reject);
      });
    } finally {
      clearTimeout(slow);
      // It would otherwise be saved, and handed in.
      if (isSlow) this.#parts.clear();
      this.#giveUp = undefined;
    }
  }
}
