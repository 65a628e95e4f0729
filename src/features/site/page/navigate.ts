import type { Site } from '../types.ts';
import type { Browser, KeyEvent } from './browser.ts';
import type { View, Views } from './views.ts';
import type { Widgets } from './widgets.ts';

/** Shows the view that the address's fragment names, and follows the keyboard. Runs in the browser: see html.ts. */
export function navigate(browser: Browser, report: Site, { make }: Widgets, views: Views): void {
  const { document, location, history } = browser;
  const search = document.getElementById('search');
  const main = document.getElementById('view');

  function address(): URLSearchParams {
    return new URLSearchParams(location.hash.slice(1));
  }

  function currentView(): View {
    for (const route of ['maintainer', 'team', 'package', 'list', 'q'] as const) {
      const name = address().get(route);
      if (name?.trim()) return views[route](name) ?? { heading: `This report has no ${route} “${name}”`, content: [] };
    }
    return views.overview();
  }

  function show(): void {
    const { heading, content } = currentView();
    main.replaceChildren(make('h2', heading), ...content);
    document.getElementById('status').replaceChildren(heading);
    document.title = `${heading} · ${report.title}`;
  }

  function follow(): void {
    search.value = address().get('q') ?? '';
    show();
  }

  /** One search is one step of the history, however many keys it took. */
  function onInput(): void {
    const step = address().has('q') ? 'replaceState' : 'pushState';
    history[step](null, '', `#${new URLSearchParams({ q: search.value })}`);
    show();
  }

  function startSearch(): void {
    search.focus();
    search.select();
  }

  function onKey(event: KeyEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const isTyping = document.activeElement === search;
    const stops = [search, ...main.querySelectorAll('td:first-child > a')];
    const place = stops.indexOf(document.activeElement ?? main);
    if (event.key === '/' && !isTyping) startSearch();
    else if (event.key === 'Enter' && isTyping && search.value.trim()) stops[1]?.click();
    else if (event.key === 'ArrowDown' && place >= 0 && stops[place + 1]) stops[place + 1]?.focus();
    else if (event.key === 'ArrowUp' && place > 0) stops[place - 1]?.focus();
    else return;
    event.preventDefault();
  }

  document.getElementById('title').append(report.title);
  document.getElementById('covers').append(report.covers);
  document.getElementById('made').append(`Made by upkeep on ${report.madeAt}.`);
  search.addEventListener('input', onInput);
  browser.addEventListener('keydown', onKey);
  browser.addEventListener('hashchange', () => {
    follow();
    browser.scrollTo(0, 0);
    main.focus({ preventScroll: true });
  });
  follow();
}
