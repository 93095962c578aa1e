/** The start of a submission's process. */
import '../../project/node/install.js';
import { setFlagsFromString } from 'node:v8';

// The heap has its limit by now, and keeps it. While the flag stands, V8 refuses all cached code: Node's and TypeScript's.
setFlagsFromString('--max-old-space-size=0');
await import('./sandboxed.js');
