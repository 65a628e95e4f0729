import { code } from '../../../facts/markdown.ts';
import type { Layout, PackageFacts } from '../../../map/types.ts';
import { syntaxOf } from '../../../nix/language/evaluator.ts';
import { Unknown } from '../../../nix/language/values.ts';
import { distinctBy } from '../../../support/distinct.ts';
import { type Finding, findingOf, type Problem, problem, type Setting } from './finding.ts';

/** A name that a package's file takes from a list which lacks it. */
export interface MissingName {
  name: string;
  file: string;
  isTeam: boolean;
}

const SELECTED = /^attribute '([\w'.-]+)' is missing in (.+)$/;
const UNDEFINED = /^undefined variable '([\w'-]+)' in (.+)$/;
const OPENED_LIST = /\bwith\s+([\w'.-]{1,200})\s*;\s*\[([^[\]();]*)/g;
const OPENED_SET = /\bwith\s+([\w'.-]{1,200})\s*;|[[\]]|[\w'.-]+/g;
const NO_LIB = 'lib/default.nix is not a file in this repository';
const MOST_HANDLES = 50;
const USUAL_LISTS = ['maintainers', 'teams'].flatMap((list) => [list, `lib.${list}`, `pkgs.lib.${list}`]);

function withoutComments(text: string): string {
  return text.replace(/(?<!\S)#.*/g, '');
}

/** The dotted name that a word in a list stands for, by the last `with` before it. */
function spelledOut(word: string, text: string): string | undefined {
  let set: string | undefined;
  let depth = 0;
  for (const [token, opened] of withoutComments(text).matchAll(OPENED_SET)) {
    set = opened ?? set;
    depth = Math.max(0, depth + Number(token === '[') - Number(token === ']'));
    if (token === word && depth > 0 && set) return `${set}.${word}`;
  }
  return undefined;
}

/** The whole dotted name of which a reason gives all but the first step. */
function withSubject(path: string, text: string): string | undefined {
  return text.match(/[\w'.-]+/g)?.find((dotted) => dotted.includes('.') && dotted.replace(/^[^.]*\./, '') === path);
}

/** Goes by why the maintainers are not all known. A name that is missing from anything but a list, real Nix may find. */
export function missingNameIn(
  { reason = '' }: PackageFacts,
  texts: ReadonlyMap<string, string>,
  { listNames = [] }: Layout,
): MissingName | undefined {
  const selected = SELECTED.exec(reason);
  const [, written = '', file = ''] = selected ?? UNDEFINED.exec(reason) ?? [];
  const text = texts.get(file);
  if (text === undefined) return undefined;
  const dotted = (selected ? withSubject : spelledOut)(written, text) ?? '';
  const list = [...USUAL_LISTS, ...listNames].find((each) => dotted.startsWith(`${each}.`));
  if (!list) return undefined;
  const [name = '', ...fields] = dotted.slice(list.length + 1).split('.');
  // Otherwise it may be the field that is missing.
  return ['', 'members'].includes(fields.join('.')) ? { name, file, isTeam: list.endsWith('teams') } : undefined;
}

/** A word that is written again may be bound in the file. */
function isWrittenOnce(word: string, text: string): boolean {
  const words = text.split(/[^\w'-]+/);
  return words.indexOf(word) === words.lastIndexOf(word);
}

/**
 * Under `with lib;` in a repository that has no `lib` of its own, a name that the list lacks is sought there, and the
 * reason does not give it. These are the words that may be at fault; the caller rules out those that the list has.
 */
export function handlesBehindLib({ reason, folder }: PackageFacts, texts: ReadonlyMap<string, string>): MissingName[] {
  if (reason !== NO_LIB) return [];
  return [...texts]
    .filter(([file]) => `${file}/`.startsWith(`${folder}/`))
    .flatMap(([file, text]) =>
      [...withoutComments(text).matchAll(OPENED_LIST)]
        .filter(([, list]) => list === 'maintainers' || list === 'lib.maintainers')
        .flatMap(([, , items = '']) => items.split(/\s+/))
        .slice(0, MOST_HANDLES)
        .filter((name) => /^[\w'-]+$/.test(name) && isWrittenOnce(name, text))
        .map((name) => ({ name, file, isTeam: false })),
    );
}

function syntaxProblems(level: Setting, path: string, text: string): Problem[] {
  const syntax = syntaxOf(text, path);
  if (!(syntax instanceof Unknown)) return [];
  return problem(level, `syntax ${path}`, `This is not valid Nix: ${code(syntax.reason)}. Please correct it.`);
}

function nameProblems(level: Setting, { name, file, isTeam }: MissingName): Problem[] {
  const text =
    `${code(file)} names ${code(name)}, which is not in the ${isTeam ? 'team' : 'maintainer'} list. ` +
    'Please correct the spelling, or add the entry to the list.';
  return problem(level, `name ${file} ${name}`, text);
}

/** `texts` holds the Nix files whose syntax is in question. */
export function packagesFinding(
  level: Setting,
  texts: ReadonlyMap<string, string>,
  missing: readonly MissingName[],
): Finding | undefined {
  const problems = [
    ...[...texts].flatMap(([path, text]) => syntaxProblems(level, path, text)),
    ...missing.flatMap((each) => nameProblems(level, each)),
  ];
  return findingOf(
    'A package does not evaluate',
    distinctBy(problems, ({ id }) => id),
  );
}
