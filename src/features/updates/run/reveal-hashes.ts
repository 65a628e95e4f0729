import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { formatSri, parseHash } from '../../../nix/hash/encodings.ts';
import type { ProcessResult } from '../../../support/run-process.ts';
import type { StaleHash } from '../edit/trace-hashes.ts';
import { fail, skip } from '../stop.ts';
import { linesOf, type PackageNix } from './package-nix.ts';
import type { Workspace } from './workspaces.ts';

const WITH_PASSTHRU = `[ pkg ] ++ builtins.filter (value: (builtins.tryEval (value ? drvPath && value.drvPath != "")).value)
  (builtins.attrValues (removeAttrs (pkg.passthru or { }) [ "tests" "updateScript" ]))`;

/** From the hash that was specified to the one that Nix got, both in SRI form. */
function mismatchesIn({ stderr }: ProcessResult): Map<string, string> {
  const pairs = stripVTControlCharacters(stderr).matchAll(/(?:specified|wanted):\s+(\S+)\s+got:\s+(\S+)/g);
  return new Map(
    [...pairs].flatMap(([, specified = '', got = '']) => {
      const [from, to] = [parseHash(specified), parseHash(got)];
      return from && to ? [[formatSri(from), formatSri(to)]] : [];
    }),
  );
}

/** For each hash, the derivations in the closure whose output it fixes. */
async function derivationsOf(nix: PackageNix, top: ProcessResult, hashes: readonly StaleHash[]): Promise<string[][]> {
  const roots = linesOf(top).map((line) => line.replace(/!.*/, ''));
  const closure = nix.expect(
    await nix.run('nix-store', ['--query', '--requisites', ...roots]),
    'Nix cannot list its inputs',
  );
  const outputs = linesOf(closure)
    .filter((path) => path.endsWith('.drv'))
    .map((path) => ({
      path,
      fixed: /^Derive\(\[\("out","[^"]*","[^"]*","(\w+)"/.exec(readFileSync(path, 'latin1'))?.[1],
    }));
  return hashes.map(({ literal }) => {
    const hex = parseHash(literal.marker)?.bytes.toString('hex');
    return outputs.filter(({ fixed }) => fixed === hex).map(({ path }) => path);
  });
}

/** Builds only what has a marker for its hash. A download during evaluation shows its mismatch before that. */
async function provoke(nix: PackageNix, hashes: readonly StaleHash[]): Promise<ProcessResult> {
  let found: string[][] = [];
  for (const expression of ['pkg', WITH_PASSTHRU]) {
    const top = await nix.instantiate(expression);
    if (!top.ok) return top;
    found = await derivationsOf(nix, top, hashes);
    if (found.every((paths) => paths.length > 0))
      return nix.run('nix-store', ['--realise', '--keep-going', ...found.flat()]);
  }
  const unused = hashes[found.findIndex((paths) => paths.length === 0)];
  return skip(`${unused?.label} may depend on the version, but nothing that is built on this system uses it`);
}

/**
 * Replaces markers in the workspace by the hashes that Nix reports in their place. It takes rounds, because
 * dependencies can be fetched only once the source that lists them has its hash.
 */
export async function revealHashes(nix: PackageNix, workspace: Workspace, hashes: readonly StaleHash[]): Promise<void> {
  let open = hashes;
  while (open.length > 0) {
    const result = await provoke(nix, open);
    const revealed = mismatchesIn(result);
    const left = open.filter(({ literal }) => !revealed.has(literal.marker));
    if (left.length === open.length) {
      const what = `Nix did not give ${open.map(({ label }) => label).join(' or ')}`;
      fail(what, nix.expect(result, what).stderr);
    }
    for (const { literal } of open) {
      const [location, hash] = [join(workspace.root, literal.path), revealed.get(literal.marker)];
      if (hash) writeFileSync(location, readFileSync(location, 'latin1').replaceAll(literal.marker, hash), 'latin1');
    }
    open = left;
  }
}
