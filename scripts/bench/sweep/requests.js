// Sorts the bot's reads by what they are for. The first pattern that fits counts.
const KINDS = [
  ['listings', /pullRequests\(|\/pulls\?/],
  ['pages of pull requests', /\.\.\.Pull\b/],
  ['commands', /viewer|\/issues\/comments|search\(|\/activity\?.*per_page=100/],
  ['mergeability', /\.\.\.Mergeability/],
  ['checks for changes', /\.\.\.Mark/],
  ['edits', /userContentEdits/],
  ['renames', /\/pulls\/\d+\/files/],
  ['long lists', /pullRequest\(.*after:/s],
  ['files', /on Blob|on Tree|\/git\/blobs/],
  ['teams and people', /team\(|\/teams\/|on User/],
  ['comparisons', /\/actions\/|\.\.\.Runs/],
];

export function kindOf({ query, path }) {
  return KINDS.find(([, pattern]) => pattern.test(query ?? path))?.[0] ?? 'other';
}
