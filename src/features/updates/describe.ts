import type { Recipe } from './plan/recipe.ts';
import type { Update } from './sources/types.ts';
import type { Links } from './types.ts';

export function subjectOf(name: string, from: string, to: string): string {
  return `${name}: ${from} -> ${to}`;
}

function webAddress(text: string | undefined): string | undefined {
  return text && /^https?:\/\/\S+$/.test(text) ? text : undefined;
}

export function linksOf(after: Recipe, release: Update | undefined): Links {
  return {
    homepage: webAddress(after.homepage),
    changelog: webAddress(after.changelog) ?? webAddress(release?.changelogUrl),
    compare: webAddress(release?.compareUrl),
  };
}

export function bodyOf({ changelog, compare }: Links): string {
  return [compare && `Diff: ${compare}`, changelog && `Changelog: ${changelog}`].filter(Boolean).join('\n');
}

export function messageOf(subject: string, body: string): string {
  return `${subject}\n\n${body}`.trim();
}
