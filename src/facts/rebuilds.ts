import type { Kernel } from '../config/label-catalogue.ts';
import type { Facts } from './facts.ts';

/** All that labels need of a comparison, small enough to be remembered in a commit status. */
export interface Rebuilds {
  linux: number;
  darwin: number;
  /** How many attributes are new. */
  added: number;
  reaches: (`${Kernel} stdenv` | 'NixOS tests')[];
}

const REACHES: Rebuilds['reaches'] = ['linux stdenv', 'darwin stdenv', 'NixOS tests'];

/** People see this among the checks, so it is a sentence as well as a record. */
export function writeRebuilds({ linux, darwin, added, reaches }: Rebuilds): string {
  return [`Rebuilds: linux ${linux}`, `darwin ${darwin}`, `added ${added}`, ...reaches].join(', ');
}

export function readRebuilds(note: string | undefined): Rebuilds | undefined {
  const found = /^Rebuilds: linux (\d+), darwin (\d+), added (\d+)(.*)$/.exec(note ?? '');
  if (!found) return undefined;
  const reaches = REACHES.filter((name) => found[4]?.includes(name));
  return { linux: Number(found[1]), darwin: Number(found[2]), added: Number(found[3]), reaches };
}

/** The key of its note. The same head rebuilds something else against another base. */
export function rebuildsKey({ pull }: Facts): string {
  return `rebuilds/${pull.base.branch}`;
}
