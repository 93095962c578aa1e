/** dynlab's kernel among JupyterLite's services. */
import type { KernelMessage, ServerConnection } from '@jupyterlab/services';
import { type IKernel, KernelSpecs, LiteKernelClient } from '@jupyterlite/services';
import { Signal } from '@lumino/signaling';
import type { LinkListener } from '../../../project/viewer/link.js';
import { DISPLAY_NAME, KERNEL_NAME, LANGUAGE_INFO } from '../../protocol/language.js';
import type { ChannelName, Message } from '../../protocol/message.js';
import { type KernelOptions, refuse, WebKernel } from './kernel.js';

export interface KernelsOptions extends Pick<KernelOptions, 'version' | 'store' | 'startThreads'> {
  serverSettings: ServerConnection.ISettings;
}

const running = new Map<string, WebKernel>();

/**
 * JupyterLite delivers a message to the session in its header. JupyterLab takes a change of that session for a restart,
 * and drops what it has not yet shown. So the one reads the front end's, and the other is sent the kernel's.
 */
function addressed(channel: ChannelName, message: Message): KernelMessage.IMessage {
  const header = { ...message.header, session: message.parent_header.session, toJSON: () => message.header };
  return { ...message, header, channel } as unknown as KernelMessage.IMessage;
}

class LiteKernel implements IKernel {
  readonly id: string;
  readonly name: string;
  readonly location: string;
  /** At once, so that a notebook connects however long the workers take. */
  readonly ready = Promise.resolve();
  readonly disposed = new Signal<this, void>(this);
  isDisposed = false;
  readonly #kernel: WebKernel;

  constructor(
    { id, name, location, sendMessage }: IKernel.IOptions,
    rest: Omit<KernelOptions, 'id' | 'location' | 'send'>,
  ) {
    this.id = id;
    this.name = name;
    this.location = location;
    const send: KernelOptions['send'] = (channel, message) => {
      if (!this.isDisposed && message.parent_header.session) sendMessage(addressed(channel, message));
    };
    this.#kernel = new WebKernel({ ...rest, id, location, send });
    running.set(id, this.#kernel);
  }

  /** Returns at once: JupyterLite holds every other message back until it has. */
  async handleMessage({ channel, buffers = [], ...rest }: KernelMessage.IMessage): Promise<void> {
    if (channel !== 'shell' && channel !== 'control') return;
    const bytes = buffers.map((each) =>
      ArrayBuffer.isView(each)
        ? new Uint8Array(each.buffer, each.byteOffset, each.byteLength)
        : new Uint8Array(each),
    );
    this.#kernel.receive(channel, { ...rest, buffers: bytes } as unknown as Message);
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    running.delete(this.id);
    this.#kernel.dispose();
    this.disposed.emit();
  }
}

/** JupyterLite's own only drops the cells that are waiting, and tells the kernel nothing. */
class KernelClient extends LiteKernelClient {
  override async interrupt(id: string): Promise<void> {
    running.get(id)?.interrupt();
  }
}

export function createKernels({ serverSettings, ...rest }: KernelsOptions): {
  kernelSpecs: KernelSpecs;
  kernelClient: LiteKernelClient;
} {
  const kernelSpecs = new KernelSpecs();
  kernelSpecs.register({
    spec: {
      name: KERNEL_NAME,
      display_name: DISPLAY_NAME,
      language: LANGUAGE_INFO.name,
      argv: [],
      resources: {},
    },
    create: async (options) => new LiteKernel(options, rest),
  });
  Object.assign(window, {
    dynlabOpenComm: (id: string, target: string, data: object, listener: LinkListener) =>
      running.get(id)?.openComm(target, data, listener) ?? refuse(listener),
  });
  return { kernelSpecs, kernelClient: new KernelClient({ kernelSpecs, serverSettings }) };
}
