/** The thread that runs cells in a browser. */
import { loadRapier } from '../../../project/engine/collision/rapier.js';
import { files } from '../../../project/web/memory-files.js';
import { Runtime } from '../../runtime/runtime.js';
import { Peer } from '../../threads/rpc.js';
import { type PageApi, type RuntimeWorkerApi, WORK } from '../contracts.js';
import { contentsAt, mountListing, onStart } from '../worker.js';
import { pressStop, system } from './system.js';
import { throttled } from './throttle.js';
import { WriteBack } from './write-back.js';

// Plain http has none.
crypto.randomUUID ??= () =>
  '10000000-1000-4000-8000-100000000000'.replace(/[018]/g, (digit) =>
    (Number(digit) ^ (crypto.getRandomValues(new Uint8Array(1))[0] & (15 >> (Number(digit) / 4)))).toString(
      16,
    ),
  ) as ReturnType<Crypto['randomUUID']>;

onStart(({ page, server, sibling, stop }, watched) => {
  const peer = new Peer<PageApi>(page, {
    async load(pack) {
      await watched;
      const sizes: Record<string, number> = JSON.parse(new TextDecoder().decode(pack));
      for (const [path, size] of Object.entries(sizes)) {
        const url = new URL(`.${path.split('/').map(encodeURIComponent).join('/')}`, location.href);
        files.mount(path, contentsAt(path, size, url.href));
      }
      // Nearly every notebook needs it, and this thread has nothing to do until the first cell.
      void loadRapier().catch(() => {});
      new Runtime({
        folder: WORK,
        kernelId: undefined,
        stop,
        server: throttled(server),
        compiler: sibling,
      }).install();
    },
    list: (listing) => mountListing(listing, writeBack.unstored()),
    beginCell: () => writeBack.beginCell(),
    endCell: () => writeBack.endCell(),
    hearStop() {
      if (stop.buffer instanceof ArrayBuffer) pressStop();
    },
  } satisfies RuntimeWorkerApi);
  const writeBack = new WriteBack(files, peer, system.writeError);
  files.backing = writeBack;
});
