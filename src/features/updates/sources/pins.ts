import { splitVersion } from '../../../nix/language/versions.ts';

/** Whether `version` is in the series `pin`: 3.0 holds 3.0.7 but not 3.01 or 3.1. A final `.x` or `.*` is ignored. */
export function isWithinPin(version: string, pin: string): boolean {
  const parts = splitVersion(version.replaceAll('_', '.'));
  return splitVersion(pin.replace(/\.[x*]$/, '').replaceAll('_', '.')).every((part, index) => parts[index] === part);
}

/**
 * The series that a name such as `ruby_3_0`, `gtk3` or `python311-full` stands for.
 * Digits are a pin only if today's version starts with them, which leaves `bzip2` and `x264` free, and if they are
 * no part of a word that is upstream's own, as in `i3-volume` and `pm2`.
 */
export function pinInName(name: string, version: string, project: string = ''): string | undefined {
  const parts = /^\d+(?:[._]\d+)*/.exec(version)?.[0].split(/[._]/) ?? [];
  const ownWords: string[] = project.toLowerCase().match(/[a-z]+\d+/g) ?? [];
  const rest = name.replace(/[a-z]+\d+/gi, (word) =>
    ownWords.includes(word.toLowerCase()) || /^.\d$/.test(word) ? 'x' : word,
  );
  const digits = [...rest.matchAll(/\d+(?:[_-]\d+)*(?=$|[-_.])/g)].map(([found]) => found.replaceAll('-', '_'));
  for (let length = parts.length; length > 0; length--) {
    const series = parts.slice(0, length);
    if (digits.includes(series.join('_')) || digits.includes(series.join(''))) return series.join('.');
  }
  // A series may be named after its month, as in `abseil-cpp_202401`.
  return digits.some((run) => run.length >= 6 && parts[0]?.startsWith(run)) ? parts[0] : undefined;
}
