import { cpSync, linkSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

function linkFolder(from, to) {
  mkdirSync(to);
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    if (entry.isDirectory()) linkFolder(join(from, entry.name), join(to, entry.name));
    else if (entry.isFile()) linkSync(join(from, entry.name), join(to, entry.name));
  }
}

function foldersIn(folder) {
  const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return entries.map(({ name }) => join(folder, name));
}

/** Copies a nixpkgs checkout to `target`, with each package of by-name there ten times under different names. */
export function makeTenfold(checkout, target) {
  for (const part of ['lib', 'maintainers', 'pkgs'])
    cpSync(join(checkout, part), join(target, part), { recursive: true });
  for (const folder of foldersIn(join(target, 'pkgs/by-name')).flatMap(foldersIn))
    for (let copy = 1; copy < 10; copy++) linkFolder(folder, `${folder}-copy${copy}`);
}
