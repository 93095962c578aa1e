import { expect, test } from 'vitest';
import { STOP } from '../threads/contracts.js';
import { Compiler } from './compiler.js';

test.each([
  ['setTimeout(() => {}, 1).unref(); console.log(1);', undefined],
  ['proces.cwd();', "Did you mean 'process'?"],
  ["globalThis.setTimeout(() => {}, 'soon');", 'No overload matches'],
  ["console.dir({}, { depth: 'all' });", "Type 'string' is not assignable"],
])(
  "a first cell is judged with Node's declarations, though they are read only at need: %s",
  (cell, words) => {
    const outcome = new Compiler(process.cwd(), new Int32Array(STOP.slots)).compileCell(cell, 'In[1]');
    expect('failure' in outcome ? outcome.failure.traceback.join('') : undefined).toEqual(
      words && expect.stringContaining(words),
    );
  },
);
