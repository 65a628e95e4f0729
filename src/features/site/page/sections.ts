import type { PartName, Site, SitePackage, SitePull } from '../types.ts';
import type { Child, Element } from './browser.ts';
import type { Column, Widgets } from './widgets.ts';

/** What a view is about: everything, or one maintainer's, team's or package's share. */
export interface Scope {
  packages: SitePackage[];
  pulls: SitePull[];
}

export interface Sections {
  /** The parts that this kind of repository can have. */
  names: PartName[];
  section(title: string, amount: number, content: () => Element): Element;
  packages(title: string, rows: SitePackage[]): Element;
  part(name: PartName, scope: Scope): Element;
  /** The parts that hold something, or a sentence that none does. */
  waiting(scope: Scope): Element[];
  /** What `waiting` cannot show, as a footnote. */
  gaps(): Element[];
  /** Each part's size, as a link to the whole list. */
  tiles(scope: Scope): Element[];
}

/** Runs in the browser: see html.ts. */
export function makeSections(report: Site, titles: Record<PartName, string>, widgets: Widgets): Sections {
  const { make, inside, outside, links, table, count } = widgets;
  const pullUrls = new Map(report.pulls.map(({ number, url }) => [number, url]));
  /** So that one long part does not push the others out of sight. */
  const ROWS_OF_A_PART = 10;
  const names = (Object.keys(titles) as PartName[]).filter((name) => !report.parts[name].doesNotApply);
  const gathered = names.filter((name) => report.parts[name].state !== 'missing');
  const hasVersions = report.packages.some(({ version }) => version !== null);
  const NAME: Column<SitePackage> = ['Package', ({ name }) => inside('package', name)];

  function owners({ maintainers, doubt }: SitePackage): Child[] {
    if (maintainers.length === 0) return [make('span.quiet', doubt ? 'unknown' : 'nobody')];
    return [...links('maintainer', maintainers), make('span.quiet', doubt ? ' and perhaps others' : '')];
  }

  function proposal({ pull, failure, remark }: SitePackage): Child {
    if (failure) return make('span.bad', 'failed');
    return pull ? outside(pullUrls.get(pull), `#${pull}`) : make('span.quiet', remark ?? '');
  }

  function cause({ failure = '', log }: SitePackage): Child[] {
    return log ? [failure, make('details', make('summary', 'Log'), make('pre', log))] : [failure];
  }

  function jobs({ builds = [] }: SitePackage): Child[] {
    return builds.map(({ job, url, status }) => make('div', outside(url, job), ': ', make('span.bad', status)));
  }

  function listOf(name: PartName, scope: Scope, atFirst?: number): [amount: number, content: () => Element] {
    function having(field: keyof SitePackage, ...columns: Column<SitePackage>[]): [number, () => Element] {
      const rows = scope.packages.filter((each) => each[field]);
      return [rows.length, () => table(rows, [NAME, ...columns], atFirst)];
    }
    if (name === 'failed') return having('failure', ['Cause', cause]);
    if (name === 'builds') return having('builds', ['Jobs', jobs]);
    if (name === 'outdated') {
      return having('latest', ['Version', (row) => `${row.version ?? '?'} → ${row.latest}`], ['Update', proposal]);
    }
    const columns: Column<SitePull>[] = [
      ['Pull request', ({ url, number, title }) => outside(url, `#${number} ${title}`)],
      ['Opened', ({ opened }) => opened],
      ['Waiting on', ({ waitingOn }) => links('maintainer', waitingOn)],
    ];
    return [
      scope.pulls.length,
      () =>
        table(
          scope.pulls.toSorted((one, other) => other.number - one.number),
          columns,
          atFirst,
        ),
    ];
  }

  function section(title: string, amount: number, content: () => Element): Element {
    const heading = make('h3', `${title} `, make('span.amount', count(amount)));
    return make('section', heading, amount > 0 ? content() : make('p.quiet', 'None.'));
  }

  function packages(title: string, rows: SitePackage[]): Element {
    const version: Column<SitePackage>[] = hasVersions ? [['Version', (row) => row.version ?? '']] : [];
    return section(title, rows.length, () => table(rows, [NAME, ...version, ['Maintainers', owners]]));
  }

  function part(name: PartName, scope: Scope): Element {
    const { state, note } = report.parts[name];
    if (state === 'missing')
      return make('section', make('h3', titles[name]), make('p.gap', `There is no data on this. ${note}`));
    const element = section(titles[name], ...listOf(name, scope));
    if (state === 'partial') element.append(make('p.gap', `This list may be incomplete. ${note}`));
    return element;
  }

  function inWords(parts: PartName[], type: 'conjunction' | 'disjunction'): string {
    return new Intl.ListFormat('en-GB', { type }).format(parts.map((name) => titles[name].toLowerCase()));
  }

  function waiting(scope: Scope): Element[] {
    const filled = gathered.flatMap((name) => {
      const [amount, content] = listOf(name, scope, ROWS_OF_A_PART);
      return amount > 0 ? section(titles[name], amount, content) : [];
    });
    if (filled.length > 0 || gathered.length === 0) return filled;
    return [make('p', `This report found no ${inWords(gathered, 'disjunction')}.`)];
  }

  function gaps(): Element[] {
    const missing = names.filter((name) => !gathered.includes(name));
    const partial = names.filter((name) => report.parts[name].state === 'partial');
    const sentences = [
      missing.length > 0 ? `This report has no data on ${inWords(missing, 'disjunction')}. ` : '',
      partial.length > 0 ? `The data on ${inWords(partial, 'conjunction')} is incomplete. ` : '',
    ].join('');
    return sentences ? [make('p.gap', sentences, inside('list', 'sources', 'See why'))] : [];
  }

  function tiles(scope: Scope): Element[] {
    return gathered.map((name) => {
      const amount = `${count(listOf(name, scope)[0])}${report.parts[name].state === 'partial' ? '+' : ''}`;
      return inside('list', name, make('strong', amount), titles[name]);
    });
  }

  return { names, section, packages, part, waiting, gaps, tiles };
}
