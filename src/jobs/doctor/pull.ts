import { ConfigError } from '../../config/config-error.ts';
import { takeMapWarnings } from '../../core/map/ownership-at.ts';
import { observe } from '../../core/observe/observe.ts';
import { emptyReport, type Pass } from '../../core/pass.ts';
import { openSession, refreshSession, type SessionOptions } from '../../core/session.ts';
import { about, type Finding, type Topic } from '../../features/setup/index.ts';
import { GitHubClient } from '../../github/client/client.ts';
import { GitHubError, Refusal } from '../../github/client/errors.ts';
import { wholePull } from '../../github/pulls/read-pull.ts';
import { NEEDS } from '../needs.ts';
import { ASSUMPTIONS } from './assumptions.ts';

function failure(topic: Topic, error: unknown): Finding {
  if (error instanceof ConfigError) return about('configuration').fault(error.message, 'Push a valid file.');
  if (!(error instanceof GitHubError)) throw error;
  if (error.kind === 'transient' || error.kind === 'rate-limit') {
    const fix = 'Try again. If the reply stays malformed, GitHub differs from what upkeep assumes: please report it.';
    return about(topic).fault(error.message, fix);
  }
  const { reason, remedy } = error instanceof Refusal ? error : { reason: error.message, remedy: undefined };
  return about(topic).fault(reason, remedy ?? 'Check the names and the number, and that the token has access.');
}

/** Makes the reads that the bot rests on against one pull request, and says which assumptions held. Writes nothing. */
export async function checkPull(options: SessionOptions, number: number): Promise<Finding[]> {
  const findings: Finding[] = [];
  let topic: Topic = 'token';
  let pass: Pass;
  try {
    const session = await openSession({ ...options, dryRun: true }, new GitHubClient(options));
    findings.push(about(topic).ok(`It reaches ${options.repository} as ${session.repository.botLogin}.`));
    topic = 'pull request';
    const facts = await observe(session, NEEDS, await refreshSession(session, wholePull(number)));
    pass = { session, facts, report: emptyReport(number), wrongBase: false };
  } catch (error) {
    return [...findings, failure(topic, error)];
  }
  for (const [name, check] of ASSUMPTIONS) {
    findings.push(...(await check(pass, about(name)).catch((error: unknown) => [failure(name, error)])));
  }
  const unused = takeMapWarnings(pass.session);
  return [...findings, ...unused.map((text) => about('configuration').warning(text, 'Check the keys under sources.'))];
}
