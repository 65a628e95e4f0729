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
  const teams = [...new Set(report.packages.flatMap((each) => each.teams ?? []))].sort();
  const loads = new Map<string, number>();
  for (const login of report.packages.flatMap((each) => each.maintainers))
    loads.set(login, (loads.get(login) ?? 0) + 1);
  const bands: [name: string, title: string, holds: (each: SitePackage) => boolean][] = [
    ['several', 'Three or more maintainers', (each) => each.maintainers.length > 2],
    ['two', 'Two maintainers', (each) => each.maintainers.length === 2],
    ['one', 'One maintainer', (each) => each.maintainers.length === 1],
    ['orphans', 'Orphans', (each) => each.maintainers.length === 0 && !each.doubt],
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
      const figure = make('span', `${count(amount)} `, make('span.quiet', share(amount)));
      return make('li', inside('list', name, title), make('span.track', bar), figure);
    });
    const covered = report.packages.filter((each) => each.maintainers.length > 0).length;
    const caption = make('p', `${share(covered)} of the packages have a known maintainer.`);
    return make('section', make('h3', 'Coverage'), caption, make('ul.chart', ...bars));
  }

  function overview(): View {
    const all = inside('list', 'packages', make('strong', count(report.packages.length)), 'Packages');
    const tiles = make('nav.tiles', all, ...sections.names.map((name) => sections.tile(name, everything)));
    const notes = sections.names.map((name) => {
      const { state, note } = report.parts[name];
      return make(
        state === 'whole' ? 'p' : 'p.gap',
        `${titles[name]}: ${state === 'missing' ? 'not gathered. ' : ''}${note}`,
      );
    });
    return { heading: 'Overview', content: [tiles, chart(), make('section', make('h3', 'Sources'), ...notes)] };
  }

  function list(name: string): View | undefined {
    const part = sections.names.find((each) => each === name);
    if (part) return { heading: 'Whole repository', content: [sections.part(part, everything)] };
    if (name === 'packages')
      return { heading: 'Whole repository', content: [sections.packages('Packages', report.packages)] };
    const band = bands.find(([each]) => each === name);
    return band && { heading: 'Coverage', content: [sections.packages(band[1], report.packages.filter(band[2]))] };
  }

  function parts(scope: Scope): Element[] {
    return sections.names.map((name) => sections.part(name, scope));
  }

  function maintainer(name: string): View | undefined {
    const wanted = name.toLowerCase();
    const found =
      report.maintainers.find(({ login }) => login.toLowerCase() === wanted) ??
      report.maintainers.find(({ handle }) => handle?.toLowerCase() === wanted);
    if (!found) return undefined;
    const packages = report.packages.filter(({ maintainers }) => maintainers.includes(found.login));
    const pulls = report.pulls.filter(({ waitingOn }) => waitingOn.includes(found.login));
    const content = [...parts({ packages, pulls }), sections.packages('Packages', packages)];
    return { heading: `Maintainer ${found.login}`, content };
  }

  function scopeOf(packages: SitePackage[]): Scope {
    const names = new Set(packages.map(({ name }) => name));
    return { packages, pulls: everything.pulls.filter((pull) => pull.packages.some((name) => names.has(name))) };
  }

  function team(name: string): View | undefined {
    const packages = report.packages.filter((each) => each.teams?.includes(name));
    if (packages.length === 0) return undefined;
    return { heading: `Team ${name}`, content: [...parts(scopeOf(packages)), sections.packages('Packages', packages)] };
  }

  function onePackage(name: string): View | undefined {
    const found = report.packages.find((each) => each.name === name);
    if (!found) return undefined;
    const { version, folder, maintainers, doubt } = found;
    const about = [make('p', `Version ${version ?? 'unknown'}, in `, make('code', folder))];
    if (maintainers.length > 0) about.push(make('div.line', 'Maintained by ', ...links('maintainer', maintainers)));
    else if (!doubt) about.push(make('p.bad', 'An orphan: nobody maintains it.'));
    if (found.teams) about.push(make('div.line', 'Teams: ', ...links('team', found.teams)));
    if (doubt) about.push(make('p.gap', `Not all its maintainers are known: ${doubt}`));
    return { heading: `Package ${name}`, content: [...about, ...parts(scopeOf([found]))] };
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
    function people(found: Site['maintainers']): Element {
      return sections.section('Maintainers', found.length, () =>
        table(found, [
          [
            'Login',
            ({ login, handle }) => [inside('maintainer', login), make('span.quiet', handle ? ` ${handle}` : '')],
          ],
          ['Packages', ({ login }) => count(loads.get(login) ?? 0)],
        ]),
      );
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
      ...best(teams, rank, groups),
    ]
      .sort(([one], [other]) => one - other)
      .map(([, element]) => element);
    return { heading: `${content.length > 0 ? 'Matches' : 'No match'} for “${text.trim()}”`, content };
  }

  return { overview, list, maintainer, team, package: onePackage, q: search };
}
