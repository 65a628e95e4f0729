import type { Facts } from '../../../facts/facts.ts';
import { code, codeList, list } from '../../../facts/markdown.ts';
import { spell } from '../rules/commands/command.ts';
import type { JointConsent } from '../rules/joint-consent.ts';

const MAINTAINERS_NAMED = 5;

export function describeJointConsent({ agreed, lacking }: JointConsent, { config }: Facts): string {
  if (lacking.length === 0) {
    return `Each package has a maintainer who agrees: ${codeList(agreed.map(({ login }) => login))}.`;
  }
  const unserved = lacking.filter(({ able }) => able.length === 0).map(({ name }) => name);
  if (unserved.length > 0) return `I know no maintainer who may agree to the change to ${codeList(unserved)}.`;
  const packages = lacking.map(({ name, able }) => {
    const logins = able.map(({ login }) => code(login));
    return `${code(name)} (${list(logins, MAINTAINERS_NAMED)})`;
  });
  const merge = code(spell(config.command, 'merge'));
  return `Each package needs one of its maintainers to approve this commit or comment ${merge}. Still missing: ${list(packages)}.`;
}
