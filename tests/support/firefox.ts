/**
 * Real Firefox, for end-to-end tests. Playwright needs a patched build, so Puppeteer drives it. Its WebGL needs an X
 * display and Mesa, even with no window.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type Browser, launch } from 'puppeteer-core';
import { findProgram } from './tools.js';

export const firefoxPath = findProgram('Xvfb') && findProgram('firefox-esr', 'firefox');

/** Starts Firefox on a display of its own, which ends with it. It looks up no names, so no test reaches the internet. */
export async function launchFirefox(): Promise<Browser> {
  const display = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-noreset'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const [number] = await once(display.stdout, 'data');
    const browser = await launch({
      browser: 'firefox',
      executablePath: firefoxPath,
      timeout: 100_000,
      env: { ...process.env, DISPLAY: `:${String(number).trim()}`, LIBGL_ALWAYS_SOFTWARE: '1' },
      extraPrefsFirefox: {
        'webgl.force-enabled': true,
        'network.dns.disabled': true,
        // Only a page with a debugger, as the driver is, keeps stacks across an await. A student's does not, and is quicker.
        'javascript.options.asyncstack': false,
      },
    });
    browser.process().once('exit', () => display.kill());
    return browser;
  } catch (error) {
    display.kill();
    throw error;
  }
}
