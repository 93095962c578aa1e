/** Real Chromium, for end-to-end tests. Set DYNLAB_CHROMIUM to use one that is not on PATH. */
import { type Browser, chromium } from 'playwright-core';
import { findProgram } from './tools.js';

export const chromiumPath =
  process.env.DYNLAB_CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');

/** A name for this machine by which a page is not a secure context. */
export const PLAIN_HOST = 'plain.test';

/** Starts Chromium with software WebGL. It can resolve no name of another machine, so no test reaches the internet. */
export function launchBrowser(extraArgs: string[] = []): Promise<Browser> {
  return chromium.launch({
    executablePath: chromiumPath,
    args: [
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      // Only WebGL needs the emulated graphics card, which is a slow way to put a page together.
      '--disable-gpu-compositing',
      '--disable-gpu-rasterization',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1`,
      ...extraArgs,
    ],
  });
}
