import type { Browser, Child, Element } from './browser.ts';

export type Column<Row> = [heading: string, cell: (row: Row) => Child | Child[]];
export type Route = 'maintainer' | 'team' | 'package' | 'list';

export interface Widgets {
  /** `kind` is a tag, or `tag.class`. */
  make(kind: string, ...children: Child[]): Element;
  /** A link to another view of this page. */
  inside(route: Route, name: string, ...label: Child[]): Element;
  /** Plain text unless the address is http or https. */
  outside(url: string | undefined, label: string): Child;
  links(route: Route, names: readonly string[]): Child[];
  table<Row>(rows: readonly Row[], columns: Column<Row>[]): Element;
  count(amount: number): string;
}

/** Runs in the browser: see html.ts. */
export function makeWidgets({ document }: Browser): Widgets {
  const ROWS_AT_ONCE = 100;
  const LINKS_AT_ONCE = 8;

  function make(kind: string, ...children: Child[]): Element {
    const [tag = '', className] = kind.split('.');
    const element = document.createElement(tag);
    if (className) element.className = className;
    element.append(...children);
    return element;
  }

  function link(href: string, label: Child[]): Element {
    return Object.assign(make('a', ...label), { href });
  }

  function inside(route: Route, name: string, ...label: Child[]): Element {
    return link(`#${new URLSearchParams({ [route]: name })}`, label.length > 0 ? label : [name]);
  }

  function outside(url: string | undefined, label: string): Child {
    return url && /^https?:\/\//i.test(url) ? link(url, [label]) : label;
  }

  function links(route: Route, names: readonly string[]): Child[] {
    const all = names.flatMap((name) => [', ', inside(route, name)]).slice(1);
    if (names.length <= LINKS_AT_ONCE) return all;
    const summary = make('summary', `${names.length - LINKS_AT_ONCE} more`);
    return [...all.slice(0, 2 * LINKS_AT_ONCE - 1), make('details', summary, ...all.slice(2 * LINKS_AT_ONCE))];
  }

  function count(amount: number): string {
    return amount.toLocaleString('en');
  }

  /** Rows are made only when asked for, which is what keeps a large repository quick. */
  function table<Row>(rows: readonly Row[], columns: Column<Row>[]): Element {
    const body = make('tbody');
    const more = make('button');
    let shown = 0;
    function showMore(): Element | undefined {
      const added = rows
        .slice(shown, shown + ROWS_AT_ONCE)
        .map((row) => make('tr', ...columns.map(([, cell]) => make('td', ...[cell(row)].flat()))));
      body.append(...added);
      shown += added.length;
      more.hidden = shown === rows.length;
      more.replaceChildren(`Show more (${count(rows.length - shown)} left)`);
      return added[0];
    }
    showMore();
    more.addEventListener('click', () => showMore()?.querySelector('a')?.focus());
    const head = make('thead', make('tr', ...columns.map(([heading]) => make('th', heading))));
    return make('div', make('table', head, body), more);
  }

  return { make, inside, outside, links, table, count };
}
