/** Notebooks in a site's JupyterLab, worked through its commands. */
import { kernelCheck, openInstead } from './lab.js';
import { type SiteTab, until } from './site-kernel.js';

export async function command(tab: SiteTab, id: string, args: object = {}, patience?: number): Promise<void> {
  const start = `(id, args) => {
    window.outcome = undefined;
    jupyterapp.commands.execute(id, args).then(() => (outcome = 'done'), (error) => (outcome = String(error)));
  }`;
  await tab.call(start, id, args);
  const outcome = await until(tab, 'outcome', patience);
  // A cell's error stays among its outputs.
  if (outcome !== 'done' && !outcome.includes('KernelReplyNotOK')) throw new Error(`${id}: ${outcome}`);
}

export async function openNotebook(tab: SiteTab, path: string): Promise<void> {
  await tab.page.evaluate('jupyterapp.serviceManager.sessions.shutdownAll()');
  await openInstead(tab.page, path);
  await until(tab, kernelCheck('idle'));
  // A cell that has to wait long for the compiler says so, among its outputs.
  await tab.page.evaluate(`void jupyterapp.shell.currentWidget.sessionContext.session.kernel
    .requestExecute({ code: '0', silent: true }, true).done.then(() => (outcome = 'loaded'))`);
  await until(tab, "outcome === 'loaded'");
}

/** Opens a notebook in place of all others, runs every cell and saves it. Returns the notebook. */
export async function runNotebook(tab: SiteTab, path: string, patience?: number) {
  await openNotebook(tab, path);
  await command(tab, 'notebook:run-all-cells', {}, patience);
  await tab.page.evaluate('jupyterapp.shell.currentWidget.context.save()');
  return JSON.parse((await tab.read(path)) as string);
}

/** The file that a command has the browser download. The drivers have no common way to it, so it is read from the link. */
export async function downloadOf(tab: SiteTab, id: string, args: object = {}) {
  await tab.page.evaluate(`{
    window.downloaded = undefined;
    HTMLAnchorElement.prototype.click = async function () {
      const event = new MouseEvent('click', { bubbles: true, cancelable: true });
      event.preventDefault();
      this.dispatchEvent(event);
      delete HTMLAnchorElement.prototype.click;
      const reader = new FileReader();
      reader.onload = () => (downloaded = [this.download, reader.result.split('base64,')[1]]);
      reader.readAsDataURL(await (await fetch(this.href)).blob());
    };
    void 0;
  }`);
  await command(tab, id, args);
  const [name, base64] = await until(tab, 'downloaded');
  return { name, bytes: Buffer.from(base64, 'base64') };
}
