import { expect, test } from '@jest/globals';
import { configFromBytes } from '../../../src/review/load-config.js';
import { review } from '../../../src/review/review.js';
import { changeOf, testServices } from '../../support/change.js';

const PROJECT = {
  'Shop.csproj':
    '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net8.0</TargetFramework></PropertyGroup></Project>',
  'Store.cs': 'class Store { public int Old(int id) => id; public int Find(int id) => id; }',
};

async function fixesOf(fix: string, calls = 1): Promise<(string | undefined)[]> {
  const customRules = [{ name: 'no-old', pattern: '$store.Old($id)', message: 'Use Find.', fix }];
  const config = await configFromBytes(
    'config',
    Buffer.from(JSON.stringify({ ruleSet: 'none', customRules })),
  );
  const members = Array.from({ length: calls }, (_, at) => `int Get${at}(Store store) => store.Old(${at});`);
  const change = changeOf(PROJECT, { ...PROJECT, 'Cart.cs': `class Cart\n{\n${members.join('\n')}\n}\n` });
  const { findings } = await review(change, config, { ...testServices(), model: { off: 'None.' } });
  return findings.map((finding) => finding.fix?.text);
}

test('a fix that compiles is offered', async () => {
  expect(await fixesOf('$store.Find($id)')).toEqual(['int Get0(Store store) => store.Find(0);']);
});

test.each(['$store.Fnid($id)', '$store.Find($id, true)', 'await $store.Find($id)', 'cache.Find($id)'])(
  'the finding stands without the fix %s',
  async (fix) => {
    expect(await fixesOf(fix)).toEqual([undefined]);
  },
);

test('a file gets a hundred fixes at a time', async () => {
  const fixes = await fixesOf('$store.Find($id)', 102);
  expect([fixes.length, fixes.filter(Boolean).length]).toEqual([102, 100]);
});
