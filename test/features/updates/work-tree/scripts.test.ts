import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasNix, NO_NIX } from '../../../nix/language/real-nix.ts';
import { bump, fileOf, folderOf, fromGitHub, hasEnded, OLD, recipe, scripted, textsIn, world } from './fixture.ts';

const WITH_COMMIT = '{ command = [ ./update.sh ]; supportedFeatures = [ "commit" ]; }';

describe('an update script', () => {
  test.each([
    ['./update.sh', 'tool '],
    ['[ ./update.sh "--fast" "a b" ]', 'tool --fast|a b'],
    ['{ command = [ ./update.sh "x" ]; attrPath = "tools.main"; }', 'tools.main x'],
  ])('runs in the form %s', async (form, seen) => {
    const record = `IFS='|'; test -f default.nix
      echo "$UPDATE_NIX_NAME $UPDATE_NIX_PNAME $UPDATE_NIX_OLD_VERSION $UPDATE_NIX_ATTR_PATH $*" > "$here/seen"`;
    const { outcomes } = await world(scripted('tool', `${bump()}\n${record}`, form));
    expect(textsIn((await outcomes()).tool)).toEqual({
      'package.nix': expect.stringContaining('"1.1"'),
      seen: `tool-1.0 tool 1.0 ${seen}\n`,
    });
  });

  test('may add, delete and commit files by itself, none of which reaches the checkout', async () => {
    const script = `${bump()}; git checkout -qb mine; git commit -qam Mine
      git rm -q "$here/old.patch"; echo > "$here/new.sh"; chmod +x "$here/new.sh"; ln -s new.sh "$here/link"; ln -s /nowhere result`;
    const { outcomes, initialise, git } = await world({
      ...scripted('tool', script),
      [`${folderOf('tool')}/old.patch`]: 'x',
      '.gitignore': 'result',
    });
    initialise();
    const { tool } = await outcomes();
    expect(tool.files.map(({ path, after }) => [path.split('/').at(-1), after?.mode])).toEqual([
      ['link', '120000'],
      ['new.sh', '100755'],
      ['old.patch', undefined],
      ['package.nix', '100644'],
    ]);
    expect(git('log', '--all', '--format=%s') + git('status', '--short')).toBe('Start\n');
  });

  test('works on an exact copy, with odd names, line ends and uncommitted work', async () => {
    const odd = 'é "a\\b\n c.txt';
    const script = `${bump()}; cat odd/* > "$here/seen"`;
    const { outcomes, initialise, root } = await world({
      ...scripted('tool', script),
      'odd/a.txt': 'old',
      '.gitattributes': '*.txt text eol=lf',
    });
    initialise();
    writeFileSync(join(root, 'odd/a.txt'), 'changed\r\n');
    writeFileSync(join(root, 'odd', odd), 'new');
    expect(textsIn((await outcomes()).tool).seen).toBe('changed\r\nnew');
  });

  test('with the commit feature words its commits, and may name files elsewhere', async () => {
    const changes = [
      { attrPath: 'tool', oldVersion: '1.0', newVersion: '1.1', files: [`$PWD/${fileOf('tool')}`], commitBody: 'Why.' },
      { attrPath: 'data', oldVersion: '3', newVersion: '4', files: ['data/list.txt'], commitMessage: 'Renew the data' },
    ];
    const script = `${bump()}; echo 4 > data/list.txt; echo noise >&2; cat <<END\n${JSON.stringify(changes)}\nEND`;
    const { upkeep, initialise, git } = await world({ ...scripted('tool', script, WITH_COMMIT), 'data/list.txt': '3' });
    initialise();
    expect(await upkeep(['update', '--commit'])).toMatchObject({ code: 0 });
    expect(git('log', '-2', '--reverse', '--name-only', '--format=%B').split('\n').filter(Boolean)).toEqual([
      ...['tool: 1.0 -> 1.1', 'Why.', fileOf('tool')],
      ...['Renew the data', 'data/list.txt'],
    ]);
  });

  test('is judged by what it did, and one failure stops no other', async () => {
    const cases = {
      crash: [`${bump()}; seq 100 >&2; exit 3`, 'failed', /exited with 3/],
      down: [bump('0.9'), 'failed', /down from 1.0 to 0.9/],
      idle: ['true', 'skipped', /nothing newer, but upstream has 1.1; to take it/],
      idle_1_0: ['true', 'skipped', /would not take 1.1 either/],
      same: ['echo >> "$here/package.nix"', 'skipped', /stayed at 1.0/],
      stale: [bump('1.1', OLD), 'failed', /kept the old hash/],
      blank: [bump('1.1', ''), 'failed', /placeholder/],
      outside: [`${bump()}; echo >> default.nix`, 'failed', /stray changes: default.nix/],
      litter: [`${bump()}; touch "$here/package.nix.orig"`, 'failed', /stray changes: .*\.orig/],
      link: [`${bump()}; ln -s ../../../../../x "$here/x"`, 'failed', /stray/],
      series_1_0: [bump(), 'skipped', /outside the pin/],
      odd: [bump('2 @everyone'), 'failed', /not a plain version/],
      wreck: [`${bump()}; echo '}' >> "$here/package.nix"`, 'failed', /./],
      mute: [bump(), 'failed', /JSON list/, WITH_COMMIT],
      none: [`${bump()}; echo []`, 'skipped', /nothing newer, but/, WITH_COMMIT],
      flow: [`${bump()}; echo >> .github/upkeep.yml; echo '[{"files":[".github"]}]'`, 'failed', /stray/, WITH_COMMIT],
      unwanted: [bump('1.2'), 'declined', /closed/],
      absent: ['', 'failed', /nothing.sh or its interpreter is missing/, './nothing.sh'],
      zz: [bump(), 'updated'],
    };
    const files = Object.entries(cases).map(([name, [script, , , form]]) => scripted(name, script, form));
    const { outcomes, contents } = await world(Object.assign({}, ...files), { workers: 2 });
    const before = contents();
    const found = await outcomes({ decline: (_, to) => (to === '1.2' ? 'closed' : undefined) });
    for (const [name, [, status, reason]] of Object.entries(cases))
      expect(found[name], name).toMatchObject({ status, ...(reason && { reason: expect.stringMatching(reason) }) });
    expect(found.crash.log).toMatch(/^71\n.*\n100$/s);
    expect(Object.keys(textsIn(found.zz))).toEqual(['package.nix']);
    expect(contents()).toEqual(before);
  });

  test('that finds nothing is believed where upstream has nothing newer, or cannot be asked', async () => {
    const lost = recipe('passthru.updateScript = ./update.sh;', { src: fromGitHub(undefined, 'missing') });
    const { outcomes } = await world({ ...scripted('tool', 'true'), ...scripted('lost', 'true'), lost }, {}, ['v1.0']);
    expect(await outcomes()).toMatchObject({ tool: { status: 'current' }, lost: { status: 'current' } });
  });

  test('runs beside others, each in a copy of its own', async () => {
    // Each waits for the other, so neither ends unless both run at once.
    function meet(own: string, other: string) {
      return scripted(own, `${bump()}; touch "$MEET/${own}"; until test -e "$MEET/${other}"; do sleep 0.05; done`);
    }
    const { outcomes, scratch } = await world({ ...meet('aa', 'bb'), ...meet('bb', 'aa') }, { environment: ['MEET'] });
    const found = await outcomes({}, { env: { PATH: process.env.PATH, MEET: scratch } });
    expect(found).toMatchObject({ aa: { files: [{ path: fileOf('aa') }] }, bb: { files: [{ path: fileOf('bb') }] } });
  });

  test.each([
    ['it runs out of time', { timeoutMinutes: 0.03 }, 'wait', 1],
    ['upkeep is told to stop', {}, 'kill $PPID; wait', 143],
  ])('is ended with its children when %s', async (_, updates, end, code) => {
    const script = `sleep 600 & echo $! > "$TMPDIR/../pid"; ${end}`;
    const { upkeep, scratch, env } = await world(scripted('tool', script), updates);
    expect(await upkeep(['update'])).toMatchObject({ code });
    await expect.poll(() => hasEnded(readFileSync(join(scratch, 'pid'), 'utf8')), { timeout: 60_000 }).toBe(true);
    expect(readdirSync(env.TMPDIR)).toEqual(['.keep']);
  });

  test('finds the token neither in its environment nor in git, Nix or its home', async () => {
    const secret = 'made-up-token';
    const script = `${bump()}; { env; git config --list; ls -A "$HOME"; } > "$here/seen"`;
    const { upkeep, initialise, git, read, scratch } = await world(scripted('tool', script), {
      environment: ['COPY', 'WANTED'],
    });
    initialise();
    git('config', 'http.extraheader', `AUTHORIZATION: basic ${secret}`);
    git('remote', 'add', 'origin', `https://x:${secret}@example.org/a/b`);
    git('config', '--global', 'github.token', secret);
    writeFileSync(join(scratch, secret), '');
    const names = ['GITHUB_TOKEN', 'GH_TOKEN', 'INPUT_TOKEN', 'ACTIONS_RUNTIME_TOKEN', 'COPY'];
    await upkeep(['update'], {
      ...Object.fromEntries(names.map((name) => [name, secret])),
      NIX_CONFIG: `cores = 1\naccess-tokens = github.com=${secret}\nuser-agent-suffix = ${secret}`,
      WANTED: 'yes',
    });
    const seen = read(`${folderOf('tool')}/seen`);
    expect(seen).not.toContain(secret);
    expect(seen.split('\n')).toEqual(
      expect.arrayContaining(['WANTED=yes', 'NIX_CONFIG=cores = 1', 'user.name=upkeep']),
    );
  });

  test('cannot go past the newest release that is old enough', async () => {
    const { outcomes } = await world(
      { ...scripted('ripe', bump()), ...scripted('young', bump('1.2')) },
      { minimumAgeDays: 1 },
    );
    expect(await outcomes({}, { now: Date.parse('2026-02-01') })).toMatchObject({
      ripe: { status: 'updated' },
      young: { status: 'skipped', reason: expect.stringContaining('minimum age') },
    });
  });
});

describe('shell.nix', () => {
  // nix-shell takes its tools and its hook from the setup of stdenv.
  const shell = (hook: string) => `derivation {
    name = "shell"; system = builtins.currentSystem; builder = "/bin/sh"; FROM_SHELL = "yes";
    shellHook = ${JSON.stringify(hook)};
    stdenv = (import ./. { }).run "stdenv" { setup = ''runHook() { eval "''\${!1}"; }''; } ''mkdir $out; echo "$setup" > $out/setup'';
  }`;
  const record = `${bump()}; echo "\${FROM_SHELL:-no} $UPDATE_NIX_PNAME $1 $(ls -d pkgs)" > "$here/seen"; echo '[{}]'`;
  const form = `{ command = [ ./update.sh "it's $HOME" ]; supportedFeatures = [ "commit" ]; }`;
  const OWN_BASH = { NIX_BUILD_SHELL: 'bash' };

  test.for([
    ['surrounds a script, whatever its hook prints and wherever it goes', 'echo Welcome; cd /', {}, 'yes'],
    ['can be switched off', 'exit 1', { shell: false }, 'no'],
  ])('%s', async ([, hook, updates, seen], { skip }) => {
    skip(!hasNix, NO_NIX);
    const { json, read } = await world({ ...scripted('tool', record, form), 'shell.nix': shell(hook) }, updates);
    expect(await json(['update'], OWN_BASH)).toMatchObject({ tool: { status: 'updated' } });
    expect(read(`${folderOf('tool')}/seen`)).toBe(`${seen} tool it's $HOME pkgs\n`);
  });

  test('is passed over without Nix', async () => {
    const { outcomes } = await world({ ...scripted('tool', record, form), 'shell.nix': shell('') });
    expect(textsIn((await outcomes({}, { nix: false })).tool).seen).toMatch(/^no /);
  });

  test.for([
    ['throw "no such tool"', /shell.nix does not/, 'no such tool'],
    [shell(''), /script exited with 3/, 'gave up'],
  ])('takes the blame only for its own failure (%#)', async ([text, reason, log], { skip }) => {
    skip(!hasNix, NO_NIX);
    const { json } = await world({ ...scripted('tool', 'echo gave up; exit 3'), 'shell.nix': text });
    expect((await json(['update'], OWN_BASH)).tool).toMatchObject({
      status: 'failed',
      reason: expect.stringMatching(reason),
      log: expect.stringContaining(log),
    });
  });
});
