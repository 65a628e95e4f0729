import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CheckoutError } from './checkout.ts';

const FILES = ['nix.conf', 'nix.custom.conf', 'netrc'];
/** Beside an App's token, the workflow's own may be there, and may write too. */
const WORKFLOW_TOKEN = /\bghs_\w/;

/** An action that installs Nix may store the workflow's token in Nix's settings, where any script can read it. */
export async function checkNixSettings(token: string): Promise<void> {
  for (const name of FILES) {
    const path = join(process.env.NIX_CONF_DIR || '/etc/nix', name);
    const text = await readFile(path, 'utf8').catch(() => '');
    if (!text.includes(token) && !WORKFLOW_TOKEN.test(text)) continue;
    throw new CheckoutError(
      `${path} holds a GitHub token, which update scripts could read. Remove that line after installing Nix.`,
    );
  }
}
