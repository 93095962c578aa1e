import { defineConfig } from 'vitest/config';
import { bundledSource } from './tests/support/bundled-source.js';
import { LongestFirst } from './tests/support/longest-first.js';
import { Summary } from './tests/support/summary.js';

export default defineConfig({
  plugins: [bundledSource()],
  test: {
    include: ['{kernel,project,tests}/**/*.test.ts'],
    setupFiles: ['tests/support/setup.ts'],
    // Generous, because no test asserts on speed: these only end a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    reporters: ['default', new Summary()],
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
  },
});
