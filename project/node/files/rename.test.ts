import { renameSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
// The query asks for a copy of its own. The bundled one has the real node:fs.
import { renameOver } from './rename.ts?mocked';

vi.mock('node:fs');

test.each([
  ['win32', 'EPERM', true],
  ['win32', 'ENOENT', false],
  ['linux', 'EPERM', false],
])('on %s, a rename that once fails with %s is tried again: %s', (platform, code, again) => {
  const spy = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => spy.mockRestore());
  vi.mocked(renameSync)
    .mockReset()
    .mockImplementationOnce(() => {
      throw Object.assign(new Error(code), { code });
    });
  if (again) renameOver('a', 'b');
  else expect(() => renameOver('a', 'b')).toThrow(code);
  expect(renameSync).toHaveBeenCalledTimes(again ? 2 : 1);
});
