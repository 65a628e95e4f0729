import picomatch from 'picomatch';
import type { Config } from '../../../config/schema.ts';
import { code, codeList, link } from '../../../facts/markdown.ts';
import type { BranchPull } from '../../../facts/own-branch.ts';
import type { PullText } from '../../../github/writes/update-writes.ts';
import { spell } from '../../merge/index.ts';
import { subjectOf } from '../describe.ts';
import { withProposalMarker } from '../proposals/marker.ts';
import type { Base } from '../rules/base.ts';
import { compareReleases, snapshotIn } from '../sources/version-order.ts';
import type { Caution, MadeUpdate } from '../types.ts';
import { defuse } from './foreign-text.ts';

export interface PullSetting {
  config: Config;
  defaultBranch: string;
  botLogin: string;
  /** The workflow's own token starts no workflow by itself. */
  isWorkflowToken: boolean;
  now: number;
}

const LONGEST_TITLE = 256;
const MOST_POINTS = 20;

function linksOf({ links }: MadeUpdate): string {
  const named = { Changelog: links.changelog, 'Upstream changes': links.compare, Homepage: links.homepage };
  return Object.entries(named)
    .flatMap(([text, url]) => (url && /^https?:\/\/[^\s<>\\`]{1,500}$/.test(url) ? `[${text}](<${url}>)` : []))
    .join(' · ');
}

/** Most phrases are upkeep's own. One that may quote a package is shown as code. */
function points(heading: string, phrases: readonly string[]): string {
  const shown = phrases.map((phrase) => (/^[a-z\d ,.()]+$/i.test(phrase) ? phrase : code(phrase)));
  return phrases.length > 0
    ? [`**${heading}**`, ...shown.slice(0, MOST_POINTS).map((line) => `- ${line}`)].join('\n')
    : '';
}

function wordCaution(caution: Caution, to: string): string {
  if (caution.kind === 'commit') {
    const advice = caution.expected ? `${code(to)} is the commit ${code(caution.expected)}, so it` : 'It';
    return `${code(caution.place)} still names the commit ${code(caution.commit)}. ${advice} may have to change too.`;
  }
  const name = caution.url.replace(/^.*?\/(?=(?:commits?|pulls?|merge_requests|compare|patch)\b[/?])/, '');
  const patch = `The package still applies upstream's patch ${link(name, caution.url)}.`;
  if (caution.isContained) return `${patch} ${code(to)} contains it, so please remove the patch.`;
  return caution.isContained === false
    ? `${patch} It is not in the history of ${code(to)}, so it is probably still needed.`
    : `${patch} ${code(to)} may contain it; if so, please remove the patch.`;
}

function wordCautions({ cautions = [], to }: MadeUpdate): string {
  return cautions.length > 0
    ? ['**Please check**', ...cautions.map((each) => `- ${wordCaution(each, to)}`)].join('\n')
    : '';
}

/** Always as code: a script may have written any of it. */
function claimsOf({ claimed = [], verified }: MadeUpdate): string {
  const shown = claimed.filter((phrase) => !verified.includes(phrase)).slice(0, MOST_POINTS);
  const heading = "**Claimed** by the job that ran the package's code, and not checked";
  return shown.length > 0 ? [heading, ...shown.map((phrase) => `- ${code(phrase)}`)].join('\n') : '';
}

function howToMerge({ package: pkg, elsewhere }: MadeUpdate, base: string, setting: PullSetting): string {
  const { merge, command } = setting.config;
  const isAllowedBase =
    merge.branches.length > 0 ? picomatch.isMatch(base, merge.branches) : base === setting.defaultBranch;
  if (!merge.enabled || !isAllowedBase) return 'A committer merges it.';
  if (pkg.isAttribute) return 'Its maintainers cannot merge a package in this place, so ask a committer.';
  if (elsewhere) return "It changes files outside the package's folder, so ask a committer to merge it.";
  const isTrusted =
    merge.trustOwnUpdates ||
    merge.trustedAuthors.some(({ login }) => login.toLowerCase() === setting.botLogin.toLowerCase());
  if (pkg.maintainers.length === 0 && !(merge.orphanUpdates && pkg.isOrphan && isTrusted))
    return 'The package has no known maintainer, so a committer merges it.';
  const who = pkg.maintainers.length > 0 ? `A maintainer of ${code(pkg.name)}` : 'Any listed maintainer';
  const comments = `comments ${code(spell(command, 'merge'))}`;
  if (!isTrusted) return `A committer approves it, and ${who.replace(/^A/, 'a')} ${comments}.`;
  const act = merge.approvedUpdates === 'off' ? comments : `approves it, or ${comments}`;
  return `${who} ${act}. It merges once its checks have passed.`;
}

export function wordPull(update: MadeUpdate, base: Base, setting: PullSetting): PullText {
  const { package: pkg, from, to, method, elsewhere = [] } = update;
  const by = method === 'edit' ? '' : `, by its ${method === 'script' ? 'update script' : 'generator'}`;
  const followsBranch = Boolean(snapshotIn(from) ?? snapshotIn(to));
  const marked = {
    to,
    ...(compareReleases(from, to) > 0 && { from }),
    ...(followsBranch && { snapshotAt: new Date(setting.now).toISOString() }),
  };
  const paragraphs = [
    `Updates ${code(pkg.name)} from ${code(from)} to ${code(to)}${by}.`,
    linksOf(update),
    pkg.companions ? `The same version is that of ${codeList(pkg.companions.map(({ name }) => name))}.` : '',
    elsewhere.length > 0 ? `It also changes ${codeList(elsewhere)}.` : '',
    base.reason ? `It goes to ${code(base.branch)} because ${base.reason}.` : '',
    wordCautions(update),
    points('Verified', update.verified),
    claimsOf(update),
    points('Not verified', update.notVerified),
    `**To merge:** ${howToMerge(update, base.branch, setting)}`,
    setting.isWorkflowToken ? 'If its workflows are waiting, someone with write access has to approve them first.' : '',
    followsBranch
      ? '**To decline** it, close it. upkeep then proposes no more snapshots of this package until someone asks for it by name.'
      : `**To decline** ${code(to)}, close it. A newer release replaces this branch, unless you have committed to it.`,
  ];
  return {
    title: defuse(subjectOf(pkg.name, from, to))
      .replaceAll('\n', ' ')
      .slice(0, LONGEST_TITLE),
    body: withProposalMarker(paragraphs.filter(Boolean).join('\n\n'), { update: marked }),
  };
}

/** The description of a pull request that upkeep closes, with the reason on top. */
export function wordWithdrawal({ body }: BranchPull, to: string, reason: string): string {
  return withProposalMarker(`**Closed by upkeep:** ${reason}\n\n${body}`, { update: { to, withdrawn: true } });
}

export function wordOvertaken(branch: string, version: string): string {
  return `${code(branch)} has ${code(version)} by now.`;
}

export function wordMoved({ branch, reason }: Base): string {
  return `this update belongs on ${code(branch)}, because ${reason}. A new pull request takes its place.`;
}
