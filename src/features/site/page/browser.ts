// The little of the DOM that the page uses. TypeScript's own DOM library would leak its globals into the Node code,
// and this one has no way to parse markup, so text cannot become any.

export type Child = Element | string;

export interface KeyEvent {
  key: string;
  ctrlKey: boolean;
  metaKey: boolean;
  altKey: boolean;
  preventDefault(): void;
}

export interface Element {
  className: string;
  href: string;
  value: string;
  hidden: boolean;
  readonly textContent: string;
  style: { width: string };
  dataset: { label?: string };
  append(...children: Child[]): void;
  replaceChildren(...children: Child[]): void;
  querySelector(selector: string): Element | null;
  querySelectorAll(selector: string): Iterable<Element>;
  addEventListener(type: 'click' | 'input', listener: () => void, options?: { once: boolean }): void;
  focus(options?: { preventScroll: boolean }): void;
  click(): void;
  select(): void;
}

export interface Browser {
  document: {
    title: string;
    activeElement: Element | null;
    createElement(tag: string): Element;
    getElementById(id: 'data' | 'search' | 'view' | 'status' | 'title' | 'covers' | 'made'): Element;
  };
  location: { hash: string };
  history: Record<'pushState' | 'replaceState', (state: null, unused: '', url: string) => void>;
  addEventListener(type: 'hashchange' | 'keydown', listener: (event: KeyEvent) => void): void;
  scrollTo(x: number, y: number): void;
}
