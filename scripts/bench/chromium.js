import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import puppeteer from 'puppeteer-core';

const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));

export const CHROMIUM = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));

/** A headless browser that can reach no host. */
export function launchChromium() {
  const args = ['--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND'];
  // Chromium refuses to start as root with its sandbox on.
  if (process.getuid?.() === 0) args.push('--no-sandbox');
  return puppeteer.launch({ executablePath: CHROMIUM, args, pipe: true });
}
