import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProjectFile } from '../action/support.ts';
import { fileOf, OTHER, recipe, world } from '../features/updates/work-tree/fixture.ts';
import { hasNix, NO_NIX } from '../nix/language/real-nix.ts';

const FLAKE = `{ outputs = _: {
  packages = builtins.listToAttrs (map (name: {
    inherit name;
    value = let set = import ./set.nix; in if builtins.isFunction set then set { } else set;
  }) [ "x86_64-linux" "aarch64-linux" "x86_64-darwin" "aarch64-darwin" ]);
}; }`;

test('a flake is told to add a default.nix, and the documented one works', async ({ skip }) => {
  skip(!hasNix, NO_NIX);
  const { root, env, upkeep, json, read } = await world({
    'flake.nix': FLAKE,
    'pkgs/top-level/all-packages.nix': '_: _: pkgs: _: { buildAnything = pkgs.stdenv.mkDerivation; }',
    tool: recipe(`vendorHash = "${OTHER}";`, { builder: 'pkgs.buildAnything' }),
  });
  renameSync(join(root, 'default.nix'), join(root, 'set.nix'));
  const remedy = 'only a flake.nix; add a default.nix';
  expect((await upkeep(['update', '--list'])).stderr).toContain(remedy);
  expect((await json(['update'])).tool).toMatchObject({ status: 'failed', reason: expect.stringContaining(remedy) });

  const [, documented] = /## A flake\n.*?```nix\n(.*?)```/s.exec(readProjectFile('docs/reference/maps.md'));
  writeFileSync(join(root, 'default.nix'), documented);
  expect((await upkeep(['update', '--list'])).stderr).toBe('');
  const flakes = { NIX_CONFIG: `${env.NIX_CONFIG}\nexperimental-features = flakes` };
  expect((await json(['update'], flakes)).tool).toMatchObject({ status: 'updated' });
  expect(read(fileOf('tool'))).not.toContain(OTHER);
});
