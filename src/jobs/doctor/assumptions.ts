import * as z from 'zod';
import { comparisonCheck, readComparison } from '../../core/comparison/comparison.ts';
import { attempt, type Pass } from '../../core/pass.ts';
import { gatherEvidence, spell } from '../../features/merge/index.ts';
import { type Finding, found, type Reporter, type Topic } from '../../features/setup/index.ts';
import { BLOB_FIELDS, objectsOf, rawObject } from '../../github/git/git-objects.ts';
import { readPushes } from '../../github/git/pushes.ts';
import { listRecentTalk, searchTalkOf } from '../../github/lists/list-talk.ts';
import { completePull, pullBatches, wholePull } from '../../github/pulls/read-pull.ts';
import { readPart } from '../../github/repository/repository.ts';
import { survey } from '../../github/repository/survey.ts';
import { checkAndAnswer, doRoutine } from '../tend-pull.ts';

// What upkeep assumes of GitHub and no published description promises, each tried on one pull request.

type Assumption = (pass: Pass, say: Reporter) => Promise<Finding[]>;

const REPORT = 'GitHub differs from what upkeep assumes: please report it.';
const SWEEP_PAGE = 20;

async function wholeRead({ facts: { pull }, session }: Pass, say: Reporter): Promise<Finding[]> {
  const { number, files, ciResults, comments, reviews } = pull;
  const counts = `files ${files.length}, checks ${ciResults.length}, comments ${comments.length}, reviews ${reviews.length}`;
  const withheld = [...session.client.withheld];
  return found([
    say.ok(`upkeep can read everything that it needs to merge #${number}: ${counts}.`),
    withheld.length > 0 && say.ok(`GitHub withholds ${withheld.join(', ')}, which upkeep can do without.`),
    !pull.pathsComplete && say.warning('GitHub does not list all its files.', 'A committer has to merge this one.'),
  ]);
}

async function pushLog({ facts: { pull, config }, session }: Pass, say: Reporter): Promise<Finding[]> {
  const { head } = pull;
  const { pushes, complete } = await readPushes(session.client, head);
  const branch = `${head.repository ?? 'a deleted fork'}:${head.branch}`;
  const command = `${spell(config.command, 'merge')} ${head.commit}`;
  const instead = `upkeep still merges once a committer has approved the head and the maintainer names it in full: "${command}".`;
  if (pushes.length === 0) return [say.warning(`GitHub shows this token no pushes to ${branch}.`, instead)];
  if (pushes[0]?.commit !== head.commit) {
    return [say.warning(`The push log of ${branch} does not end in the head. It may lag; try again.`, instead)];
  }
  return found([
    complete
      ? say.ok(`The push log of ${branch} shows who pushed, from its first commit to the head.`)
      : say.warning(`The push log of ${branch} does not reach back to its creation.`, 'A committer has to approve it.'),
    !head.isFork && say.unchecked("Whether a fork's push log can be read.", 'Name a pull request from a fork.'),
  ]);
}

async function committers(
  { facts: { pull, config, standing }, session: { people } }: Pass,
  say: Reporter,
): Promise<Finding[]> {
  if ('unreadable' in standing) return [say.fault(standing.unreadable, 'Until this is fixed, nothing is merged.')];
  if (config.teams.committers) {
    const { size } = await people.teamMembers(config.teams.committers);
    return [say.ok(`The team ${config.teams.committers} can be read (members: ${size}).`)];
  }
  const listed = await people.allWriters();
  const author = pull.author?.isBot === false ? pull.author : undefined;
  const canWrite = author && (await people.canWrite(author));
  const isDisputed = author && listed && listed.has(author.id) !== canWrite;
  const useTeam = 'Name a team in teams.committers, and give upkeep an App token.';
  return found([
    listed
      ? say.ok(`Those with write access can be listed (${listed.size}).`)
      : say.warning(
          'This token cannot list those with write access, so a scheduled run asks about each person.',
          useTeam,
        ),
    isDisputed &&
      say.warning(`That list and ${author.login}'s own access disagree; a merge goes by the latter.`, useTeam),
    canWrite
      ? say.ok(`${author.login} is known to have write access.`)
      : say.unchecked("Whether a committer's access is recognized.", 'Name a pull request that a committer opened.'),
  ]);
}

async function statuses({ facts: { pull, botLogin } }: Pass, say: Reporter): Promise<Finding[]> {
  const all = pull.ciResults.filter(({ workflow }) => workflow === undefined);
  const nameless = all.filter(({ creator }) => !creator).map(({ name }) => name);
  if (nameless.length > 0) {
    const fix = 'If upkeep set one of them, it does that work anew on every run: please report it.';
    return [say.warning(`GitHub does not say who set ${nameless.join(', ')}.`, fix)];
  }
  if (pull.notes.size > 0) return [say.ok(`GitHub names ${botLogin} as the creator of upkeep's statuses.`)];
  if (all.some(({ creator }) => creator?.isBot)) return [say.ok('GitHub names the App that set each status.')];
  return [say.unchecked('Whether GitHub names the App that set a status.', 'Name a pull request that has one.')];
}

async function edits({ facts: { pull, botLogin }, session: { client } }: Pass, say: Reporter): Promise<Finding[]> {
  if ([...pull.comments, ...pull.reviews].every(({ editedAt }) => editedAt === undefined)) {
    return [say.unchecked("Whether a comment's history can be read.", 'Name a pull request with an edited comment.')];
  }
  const raw = await readPart(client, wholePull(pull.number));
  const { comments, reviews } = await completePull(client, raw, { botLogin, matters: () => true, stops: () => false });
  const edited = [...comments, ...reviews].filter(({ editedAt }) => editedAt !== undefined);
  if (edited.some(({ body, revisions }) => (revisions.at(-1)?.body ?? body).trim() !== body.trim())) {
    return [say.fault("A comment's last revision is not its text, so edited commands may be misdated.", REPORT)];
  }
  if (edited.some(({ revisions }) => revisions[0]?.body !== undefined)) {
    return [say.ok('The history of a comment holds its earlier texts.')];
  }
  return [
    say.warning(
      'No earlier text is shown, so an edited command is dated by its comment.',
      'Give commands in new comments, not by editing old ones.',
    ),
  ];
}

/** The maintainer list is the largest file that is read. */
async function largeFiles({ session: { client, config, repository } }: Pass, say: Reporter): Promise<Finding[]> {
  const path = config.layout.maintainerList;
  const expression = JSON.stringify(`${repository.defaultBranch.commit}:${path}`);
  const selection = `object(expression: ${expression}) { ${BLOB_FIELDS} }`;
  const { object: raw } = await readPart(client, {
    doing: `read ${path}`,
    selection,
    shape: z.object({ object: rawObject }),
  });
  if (!raw) return [say.unchecked(`Whether a large file is read whole: there is no ${path}.`, 'Nothing needs doing.')];
  const sent = Buffer.byteLength(raw.text ?? '');
  const file = await objectsOf(client).complete(raw, path);
  if (file && 'unreadable' in file)
    return [say.fault(`${file.unreadable}.`, 'Until this is fixed, upkeep knows no maintainers.')];
  if (raw.isTruncated) return [say.ok(`GitHub cuts ${path} at ${sent} bytes and says so; REST sends it whole.`)];
  // A byte order mark may have been dropped.
  const isWhole = raw.text === null || sent >= (raw.byteSize ?? 0) - 3;
  if (isWhole) return [say.ok(`${path} is read whole (${raw.byteSize} bytes).`)];
  return [say.fault(`GitHub sent ${sent} of the ${raw.byteSize} bytes of ${path}, and did not say so.`, REPORT)];
}

async function artifacts({ facts: { pull, config, now }, session }: Pass, say: Reporter): Promise<Finding[]> {
  const { workflow, name, check } = config.comparison;
  if (!workflow) return [];
  if (!comparisonCheck(config, pull, now)) {
    return [say.unchecked(`Whether "${name}" can be read.`, `Name a pull request on which "${check}" has passed.`)];
  }
  if (await readComparison(session, pull)) return [say.ok(`"${name}" can be downloaded, unpacked and read.`)];
  return [say.warning(`No run of ${workflow} on the head has left "${name}".`, 'Check the keys under comparison.')];
}

async function sweeps({ session: { client, config, repository } }: Pass, say: Reporter): Promise<Finding[]> {
  const { open } = await readPart(client, survey);
  await listRecentTalk(client, 0, 1);
  await searchTalkOf(client, repository.botLogin, 1);
  const numbers = open.nodes.slice(0, Math.min(SWEEP_PAGE, config.sweep.pageSize)).map(({ number }) => number);
  const before = client.requests.reads;
  const answers = await pullBatches(client, SWEEP_PAGE).read(numbers);
  const lost = [...answers].flatMap(([number, raw]) => (raw instanceof Error ? [`#${number}: ${raw.message}`] : []));
  const isSlow = client.requests.reads - before > 1;
  return found(
    [
      lost.length > 0 &&
        say.fault(
          `${lost.length} of ${numbers.length} cannot be read. ${lost[0]}`,
          'Run doctor on that pull request to learn more.',
        ),
      isSlow && say.warning(`${numbers.length} pull requests did not come in one reply.`, 'Lower sweep.pageSize.'),
    ],
    say.ok(`The listings, the search and a page of open pull requests (${numbers.length}) can be read.`),
  );
}

/** Evidence is otherwise gathered only while a command waits. */
async function dryRun(pass: Pass, say: Reporter): Promise<Finding[]> {
  const { facts, report } = pass;
  if (facts.pull.state !== 'open')
    return [say.unchecked('It is not open, so little is read.', 'Name an open pull request.')];
  if (facts.config.merge.enabled) await attempt(report, async () => void (await gatherEvidence(pass, facts.now)));
  await checkAndAnswer(pass);
  await doRoutine(pass);
  const errors = [...new Set(report.errors)].filter((text) => !Object.values(facts.standing).includes(text));
  return found(
    [
      ...errors.map((text) =>
        say.fault(text, 'Every run on this pull request will fail like this until that is fixed.'),
      ),
      ...report.notices.map((text) => say.warning(text, `"upkeep explain ${report.number}" shows every decision.`)),
      say.unchecked('Whether the token may write: doctor tries no write.', 'A run that lacks a permission names it.'),
    ],
    say.ok(`Checks, commands, labels and pings have all that they read (changes due: ${report.changes.length}).`),
  );
}

export const ASSUMPTIONS: [Topic, Assumption][] = [
  ['pull request', wholeRead],
  ['push log', pushLog],
  ['committers', committers],
  ['statuses', statuses],
  ['edits', edits],
  ['files', largeFiles],
  ['artifacts', artifacts],
  ['sweeps', sweeps],
  ['dry run', dryRun],
];
