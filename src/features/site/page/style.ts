export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --panel: #f2f4f7; --line: #d5dae1; --text: #1c2128; --quiet: #59636e;
  --link: #0a5cc2; --good: #2f8a5b; --warn: #b87a00; --bad: #c0302b;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12161c; --panel: #1d232c; --line: #353e4a; --text: #e4e8ee; --quiet: #9ba6b3;
    --link: #74b3ff; --good: #4bb57f; --warn: #dca734; --bad: #ff8a82;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 62rem; margin: 0 auto; padding: 1.25rem 1rem; overflow-wrap: anywhere;
  background: var(--page); color: var(--text); font: 1rem/1.45 system-ui, sans-serif;
}
header { display: flex; flex-wrap: wrap; gap: .75rem 2rem; align-items: center; }
h1 { margin: 0; font-size: 1.35rem; }
h1 a { color: inherit; }
h2 { margin: 1.25rem 0 .75rem; font-size: 1.2rem; }
h3 { margin: 1.4rem 0 .4rem; font-size: 1rem; }
p, .line { margin: .4rem 0; }
a { color: var(--link); text-decoration: none; unicode-bidi: isolate; }
a:hover, td a:focus { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
main:focus-visible { outline: none; }
input, button {
  padding: .5rem .75rem; border: 1px solid var(--line); border-radius: 6px;
  background: var(--panel); color: inherit; font: inherit;
}
input { flex: 1 1 18rem; min-width: 0; }
button { margin-top: .75rem; }
button, summary { cursor: pointer; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { padding: .35rem .75rem .35rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th:first-child { width: 44%; }
th:nth-child(2):not(:last-child) { width: 22%; }
th, footer, summary, #covers, dd { color: var(--quiet); font-size: .875rem; font-weight: normal; }
pre { margin: .25rem 0; padding: .5rem; background: var(--panel); font-size: .8rem; white-space: pre-wrap; }
footer { margin-top: 2rem; }
.quiet { color: var(--quiet); font-weight: normal; }
.name, .handle { display: inline-block; max-width: 100%; vertical-align: top; }
.handle, .share { color: var(--quiet); }
.amount { margin-left: .2rem; padding: .1rem .5rem; border-radius: 1rem; background: var(--panel); font-weight: normal; }
dl, dd { margin: 0; }
dt { margin-top: .5rem; font-size: .875rem; }
.bad { color: var(--bad); }
.gap { margin-top: 1.25rem; padding-left: .6rem; font-size: .875rem; border-left: 3px solid var(--warn); color: var(--quiet); }
.tiles { display: grid; margin-top: .75rem; grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)); gap: .6rem; }
.tiles a { padding: .6rem .8rem; border-radius: 6px; background: var(--panel); font-size: .9rem; }
.tiles strong { display: block; color: var(--text); font-size: 1.6rem; line-height: 2.2rem; }
.chart { margin: 0; padding: 0; list-style: none; }
.chart li { display: grid; grid-template-columns: 15rem 1fr 4.5rem 5rem; gap: .1rem .5rem; align-items: center; margin: .35rem 0; }
.figure, .share { text-align: right; font-variant-numeric: tabular-nums; }
.track { height: 1rem; border-radius: 3px; overflow: hidden; background: var(--panel); }
.track span { display: block; height: 100%; background: var(--good); }
.track .one { background: var(--warn); }
.track .orphans { background: var(--bad); }
.track .unknown { background: var(--quiet); }
#status { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
@media (max-width: 40rem) {
  table, tbody { display: block; }
  thead { display: none; }
  tr { display: flex; flex-wrap: wrap; gap: 0 1rem; padding: .45rem 0; border-bottom: 1px solid var(--line); }
  td { max-width: 100%; padding: 0; border: 0; font-size: .875rem; }
  td:first-child { width: 100%; font-size: 1rem; }
  td + td[data-label]::before { content: attr(data-label) ': '; color: var(--quiet); }
  .chart li { grid-template-columns: 1fr auto 4.5rem; font-size: .875rem; }
  .track { grid-area: 2 / 1 / 3 / 4; }
}
`;
