import { posix } from 'node:path';
import { isGeneratedFile } from '../../../support/generated-files.ts';

/** Lists of dependencies that go stale with each version, and say nowhere that a tool wrote them. */
const LOCK_FILE =
  /\.lock(\.(json|nix))?$|(^|[-_.])(lock|deps|missing-hashes|shrinkwrap)\.(json|ya?ml|nix|toml)$|^(go\.sum|gomod2nix\.toml|(mix|shards|node-packages|bower-packages|build\.zig\.zon)\.nix)$/i;

export function isWrittenByTool(path: string, text: string): boolean {
  return LOCK_FILE.test(posix.basename(path)) || isGeneratedFile(path, text);
}
