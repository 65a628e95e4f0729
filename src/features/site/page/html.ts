import { createHash } from 'node:crypto';
import type { Site } from '../types.ts';
import { navigate } from './navigate.ts';
import { PART_TITLES } from './part-titles.ts';
import { makeSections } from './sections.ts';
import { STYLE } from './style.ts';
import { makeViews } from './views.ts';
import { makeWidgets } from './widgets.ts';

export const GENERATOR = '<meta name="generator" content="upkeep report">';

// The script is the compiled text of four functions, so it is typed, linted and bundled like all other code.
// Each may therefore use its arguments and the browser's globals, and nothing else from its module.
// A browser turns CRLF into LF before it checks the script's hash.
const SCRIPT = `
const report = JSON.parse(document.getElementById('data').textContent);
const titles = ${JSON.stringify(PART_TITLES)};
const widgets = (${makeWidgets})(window);
const sections = (${makeSections})(report, titles, widgets);
const views = (${makeViews})(report, titles, widgets, sections);
(${navigate})(window, report, widgets, views);
`.replaceAll('\r\n', '\n');

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/** The report's text reaches the page only as JSON without a `<`, so it cannot end its element. */
export function pageOf(report: Site): string {
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(SCRIPT)}`,
    `style-src ${hashOf(STYLE)}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
${GENERATOR}
<title>Package report</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<h1><a id="title" href="#"></a></h1>
<input id="search" type="search" placeholder="Your login, a team or a package"
  aria-label="Search for a maintainer, team or package" autocomplete="off" autocapitalize="off" spellcheck="false">
</header>
<p id="covers"></p>
<div id="status" role="status"></div>
<main id="view" tabindex="-1"><noscript>This report needs JavaScript.</noscript></main>
<footer id="made"></footer>
<script id="data" type="application/json">${JSON.stringify(report).replaceAll('<', '\\u003c')}</script>
<script type="module">${SCRIPT}</script>
</body>
</html>
`;
}
