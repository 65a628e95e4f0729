import type { PartName, Site, SitePackage } from '../types.ts';
import type { Element } from './browser.ts';
import type { Scope, Sections } from './sections.ts';
import type { Route, Widgets } from './widgets.ts';

export interface View {
  heading: string;
  content: Element[];
}

export type Views = Record<Route | 'q', (name: string) => View | undefined> & { overview(): View };

/** Runs in the browser: see html.ts. */
export function makeViews(report: Site, titles: Record<PartName, string>, ui: Widgets, sections: Sections): Views {
  const { make, inside, links, table, count } = ui;
  const everything: Scope = {
    packages: report.packages,
    pulls: report.pulls.filter(({ waitingOn }) => waitingOn.length > 0),
  };
  const teams = new Set<string>();
  const loads = new Map<string, number>();
  for (const each of report.packages) {
    for (const name of each.teams ?? []) teams.add(name);
    for (const login of each.maintainers) loads.set(login, (loads.get(login) ?? 0) + 1);
  }
  const bands: [name: string, title: string, holds: (each: SitePackage) => boolean][] = [
    ['several', 'Three or more maintainers', (each) => each.maintainers.length > 2],
    ['two', 'Two maintainers', (each) => each.maintainers.length === 2],
    ['one', 'One maintainer', (each) => each.maintainers.length === 1],
    ['orphans', 'No maintainer (orphans)', (each) => each.maintainers.length === 0 && !each.doubt],
    ['unknown', 'Maintainers unknown', (each) => each.maintainers.length === 0 && Boolean(each.doubt)],
  ];

  function share(amount: number): string {
    return `${((100 * amount) / report.packages.length).toFixed(1)}%`;
  }

  function chart(): Element {
    const bars = bands.map(([name, title, holds]) => {
      const amount = report.packages.filter(holds).length;
      const bar = make(`span.${name}`);
      bar.style.width = share(amount);
      const figures = [make('span.figure', count(amount)), ' ', make('span.share', `(${share(amount)})`)];
      return make('li', inside('list', name, title), make('span.track', bar), ...figures);
    });
    const covered = report.packages.filter((each) => each.maintainers.length > 0).length;
    const caption = make('p', `${share(covered)} of the packages have a known maintainer.`);
    return make('section', make('h3', 'How many people maintain a package'), caption, make('ul.chart', ...bars));
  }

  function people(found: Site['maintainers']): Element {
    return sections.section('Maintainers', found.length, () =>
      table(found, [
        ['Login', ({ login, handle }) => [inside('maintainer', login), ' ', make('span.handle', handle ?? '')]],
        ['Packages', ({ login }) => count(loads.get(login) ?? 0)],
      ]),
    );
  }

  function overview(): View {
    const tiles = make(
      'nav.tiles',
      inside('list', 'packages', make('strong', count(report.packages.length)), 'Packages'),
      inside('list', 'maintainers', make('strong', count(loads.size)), 'Maintainers'),
      ...sections.tiles(everything),
    );
    const hint = make(
      'p',
      'If you are a maintainer, search for your login to see your packages and what waits for you.',
    );
    return { heading: 'Overview', content: [hint, tiles, chart(), sources()] };
  }

  /** Parts with the same note share a line. */
  function sources(): Element {
    const byNote = new Map<string, string[]>();
    for (const name of sections.names) {
      const { state, note } = report.parts[name];
      const text = `${{ whole: '', partial: 'Incomplete. ', missing: 'No data. ' }[state]}${note}`;
      byNote.set(text, [...(byNote.get(text) ?? []), titles[name]]);
    }
    const lines = [...byNote].flatMap(([text, parts]) => [make('dt', parts.join(' · ')), make('dd', text)]);
    return make('section', make('h3', 'Where the data comes from'), make('dl', ...lines));
  }

  function wholeList(name: string): Element | undefined {
    const part = (Object.keys(titles) as PartName[]).find((each) => each === name);
    if (part) return sections.part(part, everything);
    if (name === 'sources') return sources();
    if (name === 'packages') return sections.packages('Packages', report.packages);
    if (name === 'maintainers') {
      const busy = report.maintainers.filter(({ login }) => loads.has(login));
      return people(busy.sort((one, other) => (loads.get(other.login) ?? 0) - (loads.get(one.login) ?? 0)));
    }
    const band = bands.find(([each]) => each === name);
    return band && sections.packages(band[1], report.packages.filter(band[2]));
  }

  function list(name: string): View | undefined {
    const content = wholeList(name);
    return content && { heading: 'Whole report', content: [content] };
  }

  function shareOf(scope: Scope): Element[] {
    return [...sections.waiting(scope), sections.packages('Packages', scope.packages), ...sections.gaps()];
  }

  function maintainer(name: string): View | undefined {
    const wanted = name.toLowerCase();
    const found =
      report.maintainers.find(({ login }) => login.toLowerCase() === wanted) ??
      report.maintainers.find(({ handle }) => handle?.toLowerCase() === wanted);
    if (!found) return undefined;
    const packages = report.packages.filter(({ maintainers }) => maintainers.includes(found.login));
    const pulls = report.pulls.filter(({ waitingOn }) => waitingOn.includes(found.login));
    const content = shareOf({ packages, pulls });
    return { heading: `Maintainer ${found.login}`, content };
  }

  function scopeOf(packages: SitePackage[]): Scope {
    const names = new Set(packages.map(({ name }) => name));
    return { packages, pulls: everything.pulls.filter((pull) => pull.packages.some((name) => names.has(name))) };
  }

  function team(name: string): View | undefined {
    const packages = report.packages.filter((each) => each.teams?.includes(name));
    if (packages.length === 0) return undefined;
    return { heading: `Team ${name}`, content: shareOf(scopeOf(packages)) };
  }

  function onePackage(name: string): View | undefined {
    const found = report.packages.find((each) => each.name === name);
    if (!found) return undefined;
    const { version, folder, maintainers, doubt } = found;
    const about = version === null ? [] : [make('p', `Version ${version}`)];
    if (folder) about.push(make('p', 'Defined in ', make('code', folder)));
    if (maintainers.length > 0) about.push(make('div.line', 'Maintained by ', ...links('maintainer', maintainers)));
    else if (!doubt) about.push(make('p.bad', 'Nobody maintains this package.'));
    if (found.teams) about.push(make('div.line', 'Teams: ', ...links('team', found.teams)));
    if (doubt) about.push(make('p.gap', `Not all its maintainers are known: ${doubt}`));
    return {
      heading: `Package ${name}`,
      content: [...about, ...sections.waiting(scopeOf([found])), ...sections.gaps()],
    };
  }

  /** Whole names first, then beginnings, then the rest. */
  function search(text: string): View {
    const wanted = text.trim().replace(/^@/, '').toLowerCase();
    function rank(name: string = ''): number {
      const place = name.toLowerCase().indexOf(wanted);
      return place < 0 ? 3 : place > 0 ? 2 : name.length > wanted.length ? 1 : 0;
    }
    function best<Row>(
      rows: Row[],
      rankOf: (row: Row) => number,
      show: (found: Row[]) => Element,
    ): [number, Element][] {
      const ranks: Row[][] = [[], [], []];
      for (const row of rows) ranks[rankOf(row)]?.push(row);
      const first = ranks.findIndex((each) => each.length > 0);
      return first < 0 ? [] : [[first, show(ranks.flat())]];
    }
    function groups(found: string[]): Element {
      return sections.section('Teams', found.length, () => table(found, [['Team', (name) => inside('team', name)]]));
    }
    const content = [
      ...best(report.maintainers, ({ login, handle }) => Math.min(rank(login), rank(handle)), people),
      ...best(
        report.packages,
        ({ name }) => rank(name),
        (found) => sections.packages('Packages', found),
      ),
      ...best([...teams].sort(), rank, groups),
    ]
      .sort(([one], [other]) => one - other)
      .map(([, element]) => element);
    return { heading: `${content.length > 0 ? 'Matches' : 'No match'} for “${text.trim()}”`, content };
  }

  return { overview, list, maintainer, team, package: onePackage, q: search };
}
