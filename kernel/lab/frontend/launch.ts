/** JupyterLab as `dynlab lab` and a site both have it. */
import { JupyterLab } from '@jupyterlab/application';
import type { IRenderMime } from '@jupyterlab/rendermime';
import { IConnectionStatus, IServiceManager, type ServiceManager } from '@jupyterlab/services';
import { type IPlugin, PluginRegistry } from '@lumino/coreutils';
import { cellTags } from './cell-tags.js';
import { executor } from './executor.js';
import { fileTypes } from './file-types.js';
import { focus } from './focus.js';
import { layout } from './layout.js';

/** Plugins that need the internet, or a service that dynlab does not have, or that one of ours replaces. */
const LEFT_OUT = new Set([
  '@jupyterlab/application-extension:property-inspector',
  '@jupyterlab/apputils-extension:announcements',
  '@jupyterlab/apputils-extension:licenses-client',
  '@jupyterlab/apputils-extension:licenses-plugin',
  '@jupyterlab/apputils-extension:subshell-settings',
  '@jupyterlab/filebrowser-extension:open-url',
  '@jupyterlab/fileeditor-extension:language-server',
  '@jupyterlab/notebook-extension:active-cell-tool',
  '@jupyterlab/notebook-extension:cell-executor',
  '@jupyterlab/notebook-extension:language-server',
  '@jupyterlab/notebook-extension:metadata-editor',
  '@jupyterlab/notebook-extension:tools',
  '@jupyterlab/notebook-extension:update-raw-mimetype',
  '@jupyterlab/translation-extension:plugin',
]);

export type Plugins = IPlugin<JupyterLab, unknown>[];
export type Renderers = IRenderMime.IExtension[];

/** Without `services`, the plugins provide them. */
export async function launch(
  plugins: Plugins,
  renderers: Renderers,
  services?: ServiceManager.IManager,
): Promise<void> {
  const pluginRegistry = new PluginRegistry();
  pluginRegistry.registerPlugins([
    ...plugins.filter(({ id }) => !LEFT_OUT.has(id)),
    cellTags,
    executor,
    fileTypes,
    focus,
    layout,
  ]);
  const lab = new JupyterLab({
    pluginRegistry,
    serviceManager: services ?? (await pluginRegistry.resolveRequiredService(IServiceManager)),
    connectionStatus: (await pluginRegistry.resolveOptionalService(IConnectionStatus)) ?? undefined,
    mimeExtensions: renderers.map((renderer) => ({ default: renderer, __esModule: true })),
  });
  Object.assign(window, { jupyterapp: lab });
  await lab.start({ bubblingKeydown: true });
}
