import { type Command, InvalidArgumentError, Option } from 'commander';
import { DIGEST_BYTES } from '../../nix/hash/encodings.ts';
import { command } from '../define.ts';
import type { HashCommandOptions } from './hash.ts';
import type { SriOptions } from './sri.ts';

function mebibytes(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number of MiB, such as 512.');
}

export function addHashCommands(program: Command): void {
  command(program, 'hash', 'print the hash that fetchurl or fetchzip wants, without Nix')
    .argument('<file-or-url>', 'a file, or an http or https address')
    .option('--unpack', 'hash what the tar or zip archive holds, as fetchzip does')
    .option('--no-strip-root', "keep the archive's top level, as stripRoot = false does")
    .addOption(
      new Option('--algorithm <name>', 'the hash function').choices(Object.keys(DIGEST_BYTES)).default('sha256'),
    )
    .option('--max-size <MiB>', 'the most to download or unpack (default: 4096)', mebibytes)
    .action(async (target: string, options: HashCommandOptions): Promise<void> => {
      const { hash } = await import('./hash.ts');
      await hash(target, options);
    });

  command(program, 'sri', 'rewrite sha1, sha256 and sha512 attributes as hash = "<algorithm>-…"')
    .argument('<path...>', 'Nix files, or folders to search for them')
    .option('--dry-run', 'say what would change, and write nothing')
    .action(async (paths: string[], options: SriOptions): Promise<void> => {
      const { sri } = await import('./sri.ts');
      process.exitCode = sri(paths, options);
    });
}
