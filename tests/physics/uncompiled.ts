import { vi } from 'vitest';
import { CompiledLaws } from '../../project/engine/coupling/compiled-laws.js';
import { CompiledLinkage } from '../../project/engine/coupling/compiled-linkage.js';
import { RigidBody } from '../../project/engine/coupling/rigid-body.js';
import { Share } from '../../project/engine/coupling/share.js';
import { Multibody } from '../../project/engine/dynamics/multibody.js';

/** Runs `action` with the general algorithms in place of all compiled code and closed forms. */
export function uncompiled(action: () => void): void {
  const { prepare } = Share.prototype;
  const spies = [
    vi.spyOn(Multibody.prototype, 'useCompiled').mockReturnValue(),
    vi.spyOn(CompiledLaws.prototype, 'prepare').mockReturnValue(undefined as never),
    vi.spyOn(CompiledLinkage.prototype, 'prepare').mockReturnValue(false),
    vi.spyOn(RigidBody.prototype, 'regular', 'get').mockReturnValue(false),
    vi.spyOn(Share.prototype, 'prepare').mockImplementation(function (this: Share) {
      prepare.call(this, false);
    }),
  ];
  try {
    action();
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
