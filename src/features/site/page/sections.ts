import type { PartName, Site, SitePackage, SitePull } from '../types.ts';
import type { Child, Element } from './browser.ts';
import type { Column, Widgets } from './widgets.ts';

/** What a view is about: everything, or one maintainer's, team's or package's share. */
export interface Scope {
  packages: SitePackage[];
  pulls: SitePull[];
}

export interface Sections {
  names: PartName[];
  section(title: string, amount: number, content: () => Element): Element;
  packages(title: string, rows: SitePackage[]): Element;
  part(name: PartName, scope: Scope): Element;
  /** A part's size, as a link to the whole list. */
  tile(name: PartName, scope: Scope): Element;
}

/** Runs in the browser: see html.ts. */
export function makeSections(report: Site, titles: Record<PartName, string>, widgets: Widgets): Sections {
  const { make, inside, outside, links, table, count } = widgets;
  const pullUrls = new Map(report.pulls.map(({ number, url }) => [number, url]));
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

  function listOf(name: PartName, scope: Scope): [amount: number, content: () => Element] {
    function having(field: keyof SitePackage, ...columns: Column<SitePackage>[]): [number, () => Element] {
      const rows = scope.packages.filter((each) => each[field]);
      return [rows.length, () => table(rows, [NAME, ...columns])];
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
    return [scope.pulls.length, () => table(scope.pulls, columns)];
  }

  function section(title: string, amount: number, content: () => Element): Element {
    const heading = make('h3', `${title} `, make('span.quiet', count(amount)));
    return make('section', heading, amount > 0 ? content() : make('p.quiet', 'None.'));
  }

  function packages(title: string, rows: SitePackage[]): Element {
    const columns: Column<SitePackage>[] = [NAME, ['Version', (row) => row.version ?? '?'], ['Maintainers', owners]];
    return section(title, rows.length, () => table(rows, columns));
  }

  function part(name: PartName, scope: Scope): Element {
    const { state, note } = report.parts[name];
    if (state === 'missing') return make('section', make('h3', titles[name]), make('p.gap', `Not gathered. ${note}`));
    const element = section(titles[name], ...listOf(name, scope));
    if (state === 'partial') element.append(make('p.gap', `Gathered in part. ${note}`));
    return element;
  }

  function tile(name: PartName, scope: Scope): Element {
    const { state } = report.parts[name];
    const amount = `${count(listOf(name, scope)[0])}${state === 'partial' ? '+' : ''}`;
    const figure = state === 'missing' ? make('em', 'not gathered') : make('strong', amount);
    return inside('list', name, figure, titles[name]);
  }

  return { names: Object.keys(titles) as PartName[], section, packages, part, tile };
}
