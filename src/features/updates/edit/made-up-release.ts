import { isCommit, refOf } from '../sources/refs.ts';
import type { Source, Update } from '../sources/types.ts';

const COMMIT = '0123456789abcdef0123456789abcdef01234567';

function raise(number: string): string {
  return String(BigInt(number) + 1n).padStart(number.length, '0');
}

/** The release that might come next, for rehearsing an edit offline. */
export function madeUpRelease(version: string, source: Source | undefined): Update {
  const next = /\d/.test(version) ? version.replace(/\d+(?=\D*$)/, raise) : `${version}.1`;
  const ref = refOf(source);
  if (ref === undefined || isCommit(ref, version)) return { status: 'update', version: next, commit: COMMIT };
  const tag = ['.', '_', '-']
    .map((dot) => [version.replaceAll('.', dot), next.replaceAll('.', dot)] as const)
    .map(([old, fresh]) => {
      const start = ref.lastIndexOf(old);
      return start < 0 ? undefined : ref.slice(0, start) + fresh + ref.slice(start + old.length);
    })
    .find((found) => found !== undefined);
  return { status: 'update', version: next, tag, commit: COMMIT };
}
