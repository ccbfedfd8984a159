import { chromium } from 'playwright-core';
import { pathOf } from './needs.ts';

/** The system's Chromium, with nothing that reaches for the network. */
export function launchChromium() {
  return chromium.launch({
    executablePath: pathOf('chromium'),
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });
}
