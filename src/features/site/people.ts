import type { Participant } from '../../github/lists/waiting-pulls.ts';
import type { PackageFacts, Roster } from '../../map/types.ts';
import { memo } from '../../support/memo.ts';
import type { Site } from './types.ts';

/** Gives each maintainer one name, however files spell it and whatever the account is called today. */
export class Directory {
  readonly #byId: Map<number, string> = new Map();
  readonly #byLogin: Map<string, string> = new Map();
  /** Lower-case logins of owners whose ids are not known. */
  readonly #withoutId: Set<string> = new Set();
  readonly #handles: Map<string, string> = new Map();

  constructor(packages: readonly PackageFacts[], roster: Roster) {
    for (const [handle, { github, githubId }] of roster.maintainers) {
      if (typeof github !== 'string' || typeof githubId !== 'number') continue;
      this.#handles.set(this.#add(githubId, github), handle);
    }
    for (const facts of packages) this.maintainersOf(facts);
  }

  maintainersOf({ maintainers, logins = [] }: PackageFacts): string[] {
    for (const login of logins) this.#withoutId.add(login.toLowerCase());
    const known = maintainers.map(({ id, login }) => this.#add(id, login));
    return [...new Set([...known, ...logins.map((login) => this.#spell(login))])];
  }

  /** Undefined for an account that is no maintainer's, even if it has taken over a maintainer's old login. */
  find({ id, login }: Participant): string | undefined {
    const known = id === undefined ? undefined : this.#byId.get(id);
    return known ?? (this.#withoutId.has(login.toLowerCase()) ? this.#spell(login) : undefined);
  }

  all(): Site['maintainers'] {
    return [...this.#byLogin.keys()].sort().map((key) => {
      const login = this.#spell(key);
      const handle = this.#handles.get(login);
      return { login, handle: handle?.toLowerCase() === key ? undefined : handle };
    });
  }

  #add(id: number, login: string): string {
    return memo(this.#byId, id, () => this.#spell(login));
  }

  #spell(login: string): string {
    return memo(this.#byLogin, login.toLowerCase(), () => login);
  }
}
