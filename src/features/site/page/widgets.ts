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
  /** `atFirst` is how many rows it starts with. */
  table<Row>(rows: readonly Row[], columns: Column<Row>[], atFirst?: number): Element;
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

  /** A line breaks between names, and not at the hyphen in one. */
  function inRow(route: Route, names: readonly string[]): Child[] {
    return names
      .flatMap((name, index) => [' ', make('span.name', inside(route, name), index < names.length - 1 ? ',' : '')])
      .slice(1);
  }

  function links(route: Route, names: readonly string[]): Child[] {
    if (names.length <= LINKS_AT_ONCE) return inRow(route, names);
    const summary = make('summary', `${names.length - LINKS_AT_ONCE} more`);
    const rest = make('details', summary);
    summary.addEventListener('click', () => rest.append(...inRow(route, names.slice(LINKS_AT_ONCE))), { once: true });
    return [...inRow(route, names.slice(0, LINKS_AT_ONCE)), rest];
  }

  function count(amount: number): string {
    return amount.toLocaleString('en');
  }

  /** A phone has no room for a table's head, and shows the label instead. */
  function cellOf<Row>(row: Row, [heading, content]: Column<Row>): Element {
    const cell = make('td', ...[content(row)].flat());
    if (cell.textContent) cell.dataset.label = heading;
    return cell;
  }

  /** Rows are made only when asked for, which is what keeps a large repository quick. */
  function table<Row>(rows: readonly Row[], columns: Column<Row>[], atFirst: number = ROWS_AT_ONCE): Element {
    const body = make('tbody');
    const more = make('button');
    let shown = 0;
    function showMore(amount: number): Element | undefined {
      const added = rows
        .slice(shown, shown + amount)
        .map((row) => make('tr', ...columns.map((column) => cellOf(row, column))));
      body.append(...added);
      shown += added.length;
      more.hidden = shown === rows.length;
      more.replaceChildren(`Show more (${count(rows.length - shown)} left)`);
      return added[0];
    }
    showMore(atFirst);
    more.addEventListener('click', () => showMore(ROWS_AT_ONCE)?.querySelector('a')?.focus());
    const head = make('thead', make('tr', ...columns.map(([heading]) => make('th', heading))));
    return make('div', make('table', head, body), more);
  }

  return { make, inside, outside, links, table, count };
}
