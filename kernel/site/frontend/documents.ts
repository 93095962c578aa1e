/** Keeps each open document and its file alike: an edit is saved at once, and a change made elsewhere is shown. */
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { Notification } from '@jupyterlab/apputils';
import { IDocumentManager, IDocumentWidgetOpener } from '@jupyterlab/docmanager';
import type { DocumentRegistry } from '@jupyterlab/docregistry';
import { Token } from '@lumino/coreutils';
import type { Notebook } from '../../protocol/nbformat.js';
import { nameOf } from '../work/names.js';
import { dropDraft, leaveDraft } from './drafts.js';
import type { Drive } from './drive.js';
import type { Site } from './site.js';

/** From an edit to its save [ms]. A notebook with large outputs waits longer, so that saving takes a fifth of the time at most. */
const SAVE_DELAY_MS = 300;
const MAX_SAVE_DELAY_MS = 5000;

export interface Documents {
  saveAll(): Promise<void>;
}

export const IDocuments = new Token<Documents>('dynlab:IDocuments');

class OpenDocument {
  readonly #site: Site;
  readonly #context: DocumentRegistry.Context;
  readonly #revert: () => Promise<void>;
  #edits = 0;
  #savedEdits = 0;
  #delay = SAVE_DELAY_MS;
  #timer: number | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(site: Site, context: DocumentRegistry.Context, isAutomatic: () => boolean) {
    this.#site = site;
    this.#context = context;
    const [save, revert] = [context.save.bind(context), context.revert.bind(context)];
    this.#revert = async () => {
      await revert();
      this.#savedEdits = this.#edits;
      context.model.dirty = false;
    };
    // Two saves at once, such as Ctrl+S and ours, would each take the other for another tab's.
    context.save = () => this.#inTurn(() => this.#save(save));
    context.revert = () => this.#inTurn(this.#revert);
    // A document may be closed during one of our saves, which JupyterLab would report as "File Save Error: Disposed".
    context.disposed.connect(() => Object.assign(context, { _handleError: async () => {} }));
    context.model.contentChanged.connect(() => {
      this.#edits++;
      if (isAutomatic()) this.#timer ??= window.setTimeout(() => void this.flush(), this.#delay);
    });
  }

  get #isEdited(): boolean {
    return (
      this.#edits !== this.#savedEdits &&
      !this.#context.isDisposed &&
      this.#context.contentsModel?.writable === true
    );
  }

  /** JupyterLab itself reports a save that fails. */
  async flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#isEdited) await this.#context.save().catch(() => {});
  }

  /** Loads the file again if it has changed, unless that would drop an edit or a running cell's output. */
  follow(): Promise<void> {
    const context = this.#context;
    return this.#inTurn(async () => {
      const entry = (await this.#site.work.files()).get(context.path);
      const isRunning = context.sessionContext.session?.kernel?.status === 'busy';
      if (
        entry &&
        entry.revision !== context.contentsModel?.hash &&
        !this.#isEdited &&
        !isRunning &&
        !context.isDisposed
      )
        await this.#revert();
    }).catch(() => {});
  }

  leaveDraft(): void {
    const { path, model, contentsModel } = this.#context;
    if (!this.#isEdited && !this.#site.work.held.includes(path)) return;
    const content = 'cells' in model ? (model.toJSON() as unknown as Notebook) : model.toString();
    leaveDraft(this.#site, path, content, contentsModel?.hash);
  }

  async #save(save: () => Promise<void>): Promise<void> {
    const [edits, start] = [this.#edits, performance.now()];
    if (this.#context.isDisposed) return;
    const { path } = this.#context;
    await save();
    // If it was renamed meanwhile, the save may have gone to the old name.
    if (this.#context.path === path) this.#savedEdits = edits;
    else this.#timer ??= window.setTimeout(() => void this.flush(), this.#delay);
    this.#delay = Math.min(MAX_SAVE_DELAY_MS, Math.max(SAVE_DELAY_MS, 4 * (performance.now() - start)));
    dropDraft(this.#site, this.#context.path);
    // JupyterLab calls it saved, even if it was edited meanwhile.
    if (this.#isEdited) this.#context.model.dirty = true;
  }

  #inTurn(task: () => Promise<void>): Promise<void> {
    const result = this.#queue.then(task);
    this.#queue = result.catch(() => {});
    return result;
  }
}

export const documents = (site: Site, drive: Drive): JupyterFrontEndPlugin<Documents> => ({
  id: 'dynlab:documents',
  description: 'Saves each edit at once, and shows what other tabs have saved.',
  autoStart: true,
  requires: [IDocumentManager, IDocumentWidgetOpener],
  provides: IDocuments,
  activate(_, manager: IDocumentManager, opener: IDocumentWidgetOpener) {
    const open = new Map<DocumentRegistry.Context, OpenDocument>();
    const saveAll = async (): Promise<void> =>
      void (await Promise.all([...open.values()].map((each) => each.flush())));
    const follow = (): void => {
      if (!document.hidden) for (const each of open.values()) void each.follow();
    };

    opener.opened.connect(async (_, { context }) => {
      await context.ready;
      if (open.has(context) || context.isDisposed || context.contentsModel?.format === 'base64') return;
      open.set(context, new OpenDocument(site, context, () => manager.autosave));
      context.disposed.connect(() => {
        open.delete(context);
        if (![...open.keys()].some(({ path }) => path === context.path)) drive.closed(context.path);
      });
    });
    site.work.onChange((paths) => {
      if ([...open.keys()].some(({ path }) => paths.includes(path))) follow();
    });
    drive.diverged.connect((_, { copy }) =>
      Notification.warning(
        `This file was also changed elsewhere, so both are kept. You are now in “${nameOf(copy)}”.`,
        {
          autoClose: false,
        },
      ),
    );
    document.addEventListener('visibilitychange', () =>
      document.hidden && manager.autosave ? void saveAll() : follow(),
    );
    window.addEventListener('pagehide', () => {
      if (manager.autosave) for (const each of open.values()) each.leaveDraft();
    });
    return { saveAll };
  },
});
