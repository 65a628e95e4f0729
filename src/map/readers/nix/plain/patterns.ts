// Parts of regular expressions, for text whose syntax the skimmer has checked.

/** Blanks and line comments. */
export const GAP: string = String.raw`[ \t\n]*(?:#[^\n]*\n[ \t\n]*)*`;
/** A whole name: without the lookahead, a match could end in the middle of one. */
export const NAME: string = String.raw`[A-Za-z_][\w'-]*(?![\w'-])`;
