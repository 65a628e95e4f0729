import { APOSTROPHE, BACKSLASH, DOLLAR, NAME_START, OPEN_BRACE, PATH, QUOTE, SLASH } from '../syntax/characters.ts';
import { has, UNSURE } from './words.ts';

// Each function takes the offset of a literal and gives the one after it.

export interface Interpolations {
  /** Skips the `${…}` at an offset. */
  interpolation(at: number): number;
}

export function opensInterpolation(text: Uint8Array, at: number): boolean {
  return text[at] === DOLLAR && text[at + 1] === OPEN_BRACE;
}

/** Of the expression in an attribute name's `${…}`: `${a}` and `${"a${b}"}` are, and `${"a"}` is not. */
export function isCertainlyComputed(text: Uint8Array, from: number): boolean {
  if (text[from] !== QUOTE) return has(NAME_START, text[from]);
  let at = from + 1;
  while (has(PATH, text[at])) at++;
  return opensInterpolation(text, at);
}

/** A string with no escape and no dollar, which half of all values are. The same offset if none is here. */
export function bareText(text: Uint8Array, from: number): number {
  if (text[from] !== QUOTE) return from;
  for (let at = from + 1; ; at++) {
    const code = text[at] as number;
    if (code > DOLLAR && code !== BACKSLASH) continue;
    if (code === QUOTE) return at + 1;
    if (code === 0 || code >= DOLLAR) return from;
  }
}

export function quoted(text: Uint8Array, from: number, inner: Interpolations): number {
  for (let at = from + 1; ; ) {
    const code = text[at] as number;
    if (code > DOLLAR && code !== BACKSLASH) at++;
    else if (code === QUOTE) return at + 1;
    else if (code === 0) throw UNSURE;
    else if (opensInterpolation(text, at)) at = inner.interpolation(at);
    else at += code === BACKSLASH || (code === DOLLAR && text[at + 1] === DOLLAR) ? 2 : 1;
  }
}

export function indented(text: Uint8Array, from: number, inner: Interpolations): number {
  for (let at = from + 2; ; ) {
    const code = text[at];
    if (code === APOSTROPHE && text[at + 1] === APOSTROPHE) {
      const marker = text[at + 2];
      if (marker !== BACKSLASH && marker !== DOLLAR && marker !== APOSTROPHE) return at + 2;
      at += marker === BACKSLASH ? 4 : 3;
    } else if (code === DOLLAR) {
      if (text[at + 1] === OPEN_BRACE) at = inner.interpolation(at);
      else at += text[at + 1] === DOLLAR ? 2 : 1;
    } else if (code === 0) throw UNSURE;
    else at++;
  }
}

/** From a path's first slash. */
export function path(text: Uint8Array, slash: number, inner: Interpolations): number {
  if (text[slash] !== SLASH) throw UNSURE;
  for (let at = slash; ; ) {
    if (has(PATH, text[at])) at++;
    else if (opensInterpolation(text, at)) at = inner.interpolation(at);
    else if (text[at] !== SLASH) return at;
    else if (has(PATH, text[at + 1]) || opensInterpolation(text, at + 1)) at++;
    else throw UNSURE;
  }
}
