import { KernelProcess } from '../../client/kernel-process.js';

/** The next spare waits this long, so as not to slow the first cells of the one just taken. */
const REFILL_MS = 2000;

/** Loads the library, its physics engine and their types, and leaves no variable. */
const WARM_UP = "{ const { Simulator } = await import('dynlab'); (await Simulator.create()).terminate(); }";

/** Keeps one kernel started, so that a notebook need not wait for one. */
export class Spare {
  readonly #folder: string;
  #next: Promise<KernelProcess | undefined> | undefined;
  /** The spare while it warms up, which closing need not wait for. */
  #warming: KernelProcess | undefined;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(folder: string) {
    this.#folder = folder;
    this.#refill();
  }

  /** The spare, or if there is none, a new kernel. */
  async take(options: { cwd: string; id: string }): Promise<KernelProcess> {
    const next = this.#next;
    this.#next = undefined;
    clearTimeout(this.#timer);
    try {
      const spare = await next;
      if (spare?.alive)
        try {
          await spare.assign(options);
          return spare;
        } catch {
          await spare.shutdown();
        }
      return await KernelProcess.start(options);
    } finally {
      clearTimeout(this.#timer);
      if (!this.#closed) this.#timer = setTimeout(() => this.#refill(), REFILL_MS).unref();
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    await Promise.all([this.#warming?.shutdown(), this.#next?.then((spare) => spare?.shutdown())]);
  }

  #refill(): void {
    // If it cannot start, neither will the one that is asked for, and that is reported.
    this.#next ??= this.#start().catch(() => undefined);
  }

  async #start(): Promise<KernelProcess> {
    const kernel = await KernelProcess.start({ cwd: this.#folder });
    if (this.#closed) return kernel;
    this.#warming = kernel;
    try {
      const client = kernel.connect();
      await client.ready();
      await client.execute(WARM_UP, () => {}, { silent: true, store_history: false });
      client.close();
      return kernel;
    } finally {
      if (this.#warming === kernel) this.#warming = undefined;
    }
  }
}
