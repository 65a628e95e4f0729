import type { Config } from '../../config/schema.ts';

/** Anything shorter is a setting rather than a secret, and would be found everywhere. */
const SHORTEST_SECRET = 12;

/** Values that no log, reason, commit or hand-over may show. */
export function secretsOf({ updates }: Config, token: string = ''): string[] {
  const named = updates.environment.filter((name) => /token|secret|passw|key|auth|credential/i.test(name));
  return [token, ...named.map((name) => process.env[name] ?? '')].filter(({ length }) => length >= SHORTEST_SECRET);
}
