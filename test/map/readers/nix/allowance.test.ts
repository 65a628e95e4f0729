import { expect, test } from 'vitest';
import { OverAllowance, Pace, ReadingAllowance } from '../../../../src/map/allowance.ts';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { ProposalSet } from '../../../../src/map/readers/nix/proposal-set.ts';
import { MOST_STEPS } from '../../../../src/nix/language/work.ts';
import { folderOf, idsOf, LISTS } from '../../trees.ts';
import { COSTLY, withMeta } from './costly-packages.ts';

const HARMLESS = '{ lib, stdenv }: stdenv.mkDerivation { meta.maintainers = [ lib.maintainers.first ]; }';

function changesTo(...texts: string[]) {
  return texts.map((text, index) => {
    const folder = `pkgs/by-name/pa/pa${index}`;
    return { folder, files: new Map([[`${folder}/package.nix`, text]]) };
  });
}

/** A third of the steps, to keep the tests short, and so much time that steps alone decide. */
function smallAllowance() {
  return Object.assign(new ReadingAllowance(), { steps: MOST_STEPS / 3, milliseconds: 30_000 });
}

test('what the costly packages share is within the allowance', async () => {
  const text = withMeta('broken = often (i: i) || s == "" || t == "" || set ? a');
  const ownership = new Ownership(folderOf(LISTS), defaultLayout);
  expect(await ownership.afterChange(changesTo(text), {}, smallAllowance())).toMatchObject([{ broken: false }]);
});

test.for(Object.keys(COSTLY))('%s runs out, and the next change is read', { timeout: 60_000 }, async (name) => {
  const ownership = new Ownership(folderOf(LISTS), defaultLayout);
  const allowance = smallAllowance();
  await expect(ownership.afterChange(changesTo(COSTLY[name]()), {}, allowance)).rejects.toThrow(OverAllowance);
  expect(allowance.excess).toBe('too much time or memory');
  const [next] = await ownership.afterChange(changesTo(HARMLESS), {}, new ReadingAllowance());
  expect(idsOf(next)).toEqual([1]);
});

test('packages that are each within the allowance are not so together', async () => {
  const ownership = new Ownership(folderOf(LISTS), defaultLayout);
  const text = '{ meta.broken = builtins.length (builtins.genList (x: x) 100000) == 0; }';
  expect(await ownership.afterChange(changesTo(text), {}, new ReadingAllowance())).toMatchObject([{ broken: false }]);
  const many = changesTo(...Array(20).fill(text));
  await expect(ownership.afterChange(many, {}, new ReadingAllowance())).rejects.toThrow(OverAllowance);
});

test('work that takes no steps is cut off, timers run meanwhile, and its set is not used again', async () => {
  const sets = new ProposalSet(() => ({}));
  const lent = new Set();
  const pace = new Pace();
  let pauses = 0;
  pace.meanwhile = async () => pauses++;
  const endless = () =>
    sets.lend((set) => {
      for (lent.add(set); ; );
    });
  await expect(new ReadingAllowance(pace).run(endless)).rejects.toThrow('more than 3 seconds');
  expect(pauses).toBeGreaterThan(0);
  expect(await new ReadingAllowance(pace).run(() => sets.lend((set) => lent.has(set)))).toBe(false);
}, 120_000);
