import { spawnSync } from 'node:child_process';

export const NO_NIX = 'nix-instantiate is not installed, so nothing was compared with real Nix';
export const hasNix = spawnSync('nix-instantiate', ['--version']).status === 0;

/** Evaluates all the expressions in one process; one that throws or fails an assertion gives undefined. */
export function evaluateWithNix(sources: readonly string[]): unknown[] {
  const input = `map (v: if (builtins.tryEval (builtins.deepSeq v v)).success then [ v ] else [ ])
    [ ${sources.map((source) => `(${source})`).join('\n')} ]`;
  const args = ['--store', 'dummy://', '--eval', '--strict', '--json', '-'];
  const { status, stdout, stderr } = spawnSync('nix-instantiate', args, {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`nix-instantiate failed: ${stderr.slice(0, 2000)}`);
  return (JSON.parse(stdout) as unknown[][]).map(([value]) => value);
}
