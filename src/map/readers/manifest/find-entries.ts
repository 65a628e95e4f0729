import { compareVersions } from '../../../nix/language/versions.ts';
import { detached } from '../../../support/detached.ts';
import type { Manifest } from '../../types.ts';
import { type DataFile, flagOf, isMapping, type Parse } from '../logins/document.ts';
import type { Entry } from '../logins/listing.ts';

/** One maintainer as the file has them. */
export interface Written extends Omit<Entry, 'login'> {
  /** What should be, or hold, their login. */
  text: string;
  line(): number;
}

export interface Found {
  entries: Written[];
  version: string | undefined;
  /** Of the statement that names the people. */
  line(): number | undefined;
}

export type Find = (file: DataFile) => Found;

const WORDS = '([^\\s,]+)';

/** The first group that took part. A match with none, such as a comment, is passed over. */
export function captured(match: RegExpExecArray | null): string | undefined {
  return match?.find((group, index) => index > 0 && group !== undefined);
}

export function findInText({ people = '', entries = WORDS, version }: Manifest): Find {
  const [statements, items] = [new RegExp(people, 'gm'), new RegExp(entries, 'gm')];
  const versions = version === undefined ? undefined : new RegExp(version, 'm');
  return (file) => {
    const found = [...file.text.matchAll(statements)].filter((match) => captured(match) !== undefined);
    const stated = versions && captured(versions.exec(file.text));
    return {
      entries: found.flatMap((statement) =>
        [...(captured(statement) ?? '').matchAll(items)].flatMap((item) => {
          const text = captured(item)?.trim();
          return text
            ? { text: detached(text), line: () => file.lineAt(file.text.indexOf(text, statement.index)) }
            : [];
        }),
      ),
      version: stated && detached(stated),
      line: () => found[0] && file.lineAt(found[0].index),
    };
  };
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() || undefined : undefined;
}

function valueAt(value: unknown, dotted: string | undefined): unknown {
  return dotted?.split('.').reduce((at, key) => (isMapping(at) && Object.hasOwn(at, key) ? at[key] : undefined), value);
}

/** Lists run either way. Only the numbers tell which, as each format orders what follows them by its own rules. */
function newestOf(versions: readonly unknown[]): string | undefined {
  const [first, last] = [textOf(versions[0]), textOf(versions.at(-1))];
  const [head, tail] = [first, last].map((version) => /^\d+(\.\d+)*/.exec(version ?? '')?.[0]);
  return head && tail && compareVersions(head, tail) > 0 ? first : last;
}

export function findInData(manifest: Manifest, parse: Parse): Find {
  const { people = '' } = manifest;
  const keys = people.split('.');

  function idOf(file: DataFile, entry: unknown): number | undefined {
    const written = valueAt(entry, manifest.id) ?? '';
    if (written === '') return undefined;
    if (/^[1-9]\d{0,14}$/.test(textOf(written) ?? '')) return Number(written);
    return file.refuse(
      file.lineOf(...keys, textOf(written) ?? manifest.id ?? ''),
      `expected a number in ${manifest.id}`,
    );
  }

  function writtenOf(file: DataFile, entry: unknown): Written {
    if (manifest.login === undefined) {
      const text = textOf(entry) ?? file.refuse(file.lineOf(...keys), `expected a list of logins in ${people}`);
      return { text, line: () => file.lineOf(...keys, text) };
    }
    if (!isMapping(entry))
      file.refuse(file.lineOf(...keys), `expected a list of entries with ${manifest.login} in ${people}`);
    const [text = '', name, email] = [manifest.login, 'name', 'email'].map((key) => textOf(valueAt(entry, key)));
    const isQuiet = flagOf(valueAt(entry, manifest.optOut)) === true;
    return {
      text,
      id: idOf(file, entry),
      name,
      email,
      isQuiet,
      line: () => file.lineOf(...keys, text || (email ?? name ?? '')),
    };
  }

  return (file) => {
    const data = parse(file);
    const listed = keys.reduce((at, key, depth) => valueAt(file.mapping(at, ...keys.slice(0, depth)), key), data);
    const version = valueAt(data, manifest.version);
    return {
      entries: [listed].flat().flatMap((entry) => ((entry ?? '') === '' ? [] : writtenOf(file, entry))),
      version: Array.isArray(version) ? newestOf(version) : textOf(version),
      line: () => (listed === undefined ? undefined : file.lineOf(...keys)),
    };
  };
}
