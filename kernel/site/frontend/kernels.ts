/** Kernels and sessions, by JupyterLite's clients. */
import {
  KernelManager,
  KernelSpecManager,
  type ServerConnection,
  type ServiceManager,
  type Session,
  SessionManager,
} from '@jupyterlab/services';
import { LiteKernelSpecClient, LiteSessionClient } from '@jupyterlite/services';
import { createKernels } from '../../web/page/kernels.js';
import { startThreads, store } from './early.js';
import type { Site } from './site.js';

/** JupyterLite finds a session by its name alone, so `week1/starter.ipynb` would get the kernel of `week2/starter.ipynb`. */
class SessionClient extends LiteSessionClient {
  override async startNew(options: Session.ISessionOptions): Promise<Session.IModel> {
    const { id } = await super.startNew({ ...options, name: options.path });
    return this.update({ id, name: options.name });
  }
}

export function startKernels(
  site: Site,
  serverSettings: ServerConnection.ISettings,
): Pick<ServiceManager.IOptions, 'kernels' | 'kernelspecs' | 'sessions'> {
  const { kernelSpecs, kernelClient } = createKernels({
    version: site.edition.version,
    store,
    startThreads,
    serverSettings,
  });

  const kernelSpecAPIClient = new LiteKernelSpecClient({ kernelSpecs, serverSettings });
  const kernels = new KernelManager({ kernelAPIClient: kernelClient, kernelSpecAPIClient, serverSettings });
  const sessionAPIClient = new SessionClient({ kernelClient, serverSettings });
  return {
    kernels,
    kernelspecs: new KernelSpecManager({ kernelSpecAPIClient, serverSettings }),
    sessions: new SessionManager({ kernelManager: kernels, sessionAPIClient, serverSettings }),
  };
}
