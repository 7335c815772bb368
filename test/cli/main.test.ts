import { readdirSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { runCommand } from '../support/command.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();

test('--help lists the commands, and --version gives a version', async () => {
  const help = await runCommand(folder, ['--help']);

  expect(help.status).toBe(0);
  for (const command of ['review', 'scan', 'rules', 'serve'])
    expect(help.stdout).toMatch(new RegExp(`^  ${command} `, 'm'));
  expect(await runCommand(folder, ['--version'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^\d+\.\d+\.\d+/),
  });
});

test.each([
  ['', 'Usage:'],
  ['reveiw', 'Did you mean review?'],
  ['scan --format xml', 'text, json, sarif, markdown'],
  ['scan --fail-on error', 'critical, warning, suggestion'],
  ['scan --rule-set secuirty', 'Did you mean "security"?'],
  ['scan --config nope.json', 'Could not read the configuration nope.json'],
  ['scan nope', 'Cannot scan nope: there is no such file'],
  ['serve --role boss', 'all, web, worker'],
  ['rules rethrow-looses-stack', 'Did you mean "rethrow-loses-stack"?'],
  ['rules use-any', 'There is no built-in rule "use-any"'],
  ['review', 'is not in a git repository'],
  ['review --post', '--post needs --pr'],
  ['review --pr 12', 'OWNER/REPO#N'],
  ['review --pr a/b#1', 'Set GITHUB_TOKEN'],
  ['review --pr a/b#1 --fix', 'cannot be used with'],
  ['review --pr a/b#1 --post --show-prompts', 'cannot be used with'],
  ['review --show-prompts --format sarif', 'needs --format text or json'],
])('"%s" exits with 2 and names the cause', async (line, cause) => {
  const result = await runCommand(folder, line.split(' ').filter(Boolean));

  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  expect(result.stderr).not.toContain('    at ');
});

test('stats says where it looked, and creates no store there', async () => {
  const empty = temporaryFolder();

  expect(await runCommand(empty, ['stats'])).toEqual({
    status: 0,
    stdout: expect.stringContaining('No review has been recorded yet.'),
    stderr: expect.stringContaining('Looked in SQLite'),
  });
  expect(readdirSync(empty)).toEqual([]);
});

describe('rules', () => {
  test('lists the same rules as text and as JSON', async () => {
    const rules: { name: string }[] = JSON.parse(
      (await runCommand(folder, ['rules', '--format', 'json'])).stdout,
    );
    const { stdout } = await runCommand(folder, ['rules']);

    expect(rules).toContainEqual(
      expect.objectContaining({
        name: 'rethrow-loses-stack',
        category: 'exceptions',
        severity: 'warning',
        fixable: true,
      }),
    );
    for (const { name } of rules) expect(stdout).toContain(` ${name} `);
  });

  test('explains a rule, also by its equivalent id', async () => {
    const { stdout } = await runCommand(folder, ['rules', 'ca2200']);

    expect(stdout).toMatch(/^rethrow-loses-stack \(exceptions, warning.*Bad:.* throw ex;.*Good:.* throw;/s);
  });
});
