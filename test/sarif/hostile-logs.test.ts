import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { DEFAULT_CONFIG } from '../../src/config/schema.js';
import type { Report } from '../../src/review/report.js';
import { review } from '../../src/review/review.js';
import { readSarif } from '../../src/sarif/read-sarif.js';
import { readSarifZip } from '../../src/sarif/read-zip.js';
import { changeOf, testServices } from '../support/change.js';
import { sarifLog, sarifResult } from '../support/sarif.js';

const SEED = 20;
const PATH = 'src/Login.cs';
const PASSWORD = 'plum-Tree-41';
const LINES = ['class Login', '{', `    string password = "${PASSWORD}";`, '    int tries = 3;', '}', ''];
const LOG = sarifLog([sarifResult('X1', PATH, 4)]);

function reviewWith(log: Uint8Array): Promise<Report> {
  return review(changeOf({}, { [PATH]: LINES.join('\n') }), DEFAULT_CONFIG, {
    ...testServices(),
    model: { off: 'None.' },
    sarif: [readSarif('build.sarif', log)],
  });
}

/** Cut short, or with a few bytes overwritten. */
function damaged(whole: Uint8Array): fc.Arbitrary<Uint8Array> {
  const offset = fc.nat(whole.length - 1);
  return fc.oneof(
    offset.map((length) => whole.slice(0, length)),
    fc.array(fc.tuple(offset, fc.nat(255)), { maxLength: 4 }).map((edits) => {
      const bytes = Uint8Array.from(whole);
      for (const [at, byte] of edits) bytes[at] = byte;
      return bytes;
    }),
  );
}

const READ_OR_REFUSED = /^name,(runs|refusal)$/;

test('a password that an analyzer quotes apart from its name is masked', async () => {
  const message = { text: `The literal '${PASSWORD}' should be a resource.` };
  const { findings } = await reviewWith(sarifLog([sarifResult('X1', PATH, 3, { message })]));
  expect(findings.find(({ rule }) => rule === 'X1')?.message).toMatch(
    /^The literal '.+' should be a resource/,
  );
  expect(JSON.stringify(findings)).not.toContain(PASSWORD);
});

test('a long message is not cut inside a character', async () => {
  const message = { text: `a${'🙂'.repeat(600)}` };
  const { findings } = await reviewWith(sarifLog([sarifResult('X1', PATH, 4, { message })]));
  expect(findings.find(({ rule }) => rule === 'X1')?.message).toBe(`a${'🙂'.repeat(499)}…`);
});

test.each([
  [1_500_000, 'more than the limit of 2 million JSON values'],
  [100_000, 'not valid SARIF'],
])('a log of %d empty runs is refused', (count, cause) => {
  const log = Buffer.from(`{"version":"2.1.0","runs":[${'{},'.repeat(count)}{}]}`);
  expect(readSarif('log', log)).toEqual({ name: 'log', refusal: expect.stringContaining(cause) });
});

test('any bytes are read or refused', () => {
  const runs = fc
    .tuple(fc.constantFrom('2.1.0', '1.0.0'), fc.array(fc.jsonValue()))
    .map(([version, runs]) => Buffer.from(JSON.stringify({ version, runs })));
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array(), damaged(LOG), runs), (bytes) => {
      expect(Object.keys(readSarif('log', bytes)).join()).toMatch(READ_OR_REFUSED);
    }),
    { seed: SEED, numRuns: 300 },
  );
});

test('a damaged zip is read or refused, and never passed over in silence', async () => {
  await fc.assert(
    fc.asyncProperty(damaged(zipSync({ 'a.sarif': LOG }, { mtime: '2020-01-01' })), async (zip) => {
      const [log] = await readSarifZip('logs', zip);
      expect(Object.keys(log ?? {}).join()).toMatch(READ_OR_REFUSED);
    }),
    { seed: SEED, numRuns: 200 },
  );
});

test('whatever the results say, findings and fixes stay inside the file and repeat no secret', async () => {
  const position = fc.oneof({ weight: 5, arbitrary: fc.integer({ min: -1, max: 8 }) }, fc.maxSafeInteger());
  const keys = ['startLine', 'endLine', 'startColumn', 'endColumn', 'charOffset', 'charLength'];
  const region = fc.record(Object.fromEntries(keys.map((key) => [key, position])), { requiredKeys: [] });
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('constructor', '%', LINES[2]!));
  const uri = fc.oneof({ weight: 4, arbitrary: fc.constant(PATH) }, text);
  const result = fc.tuple(text, uri, region, region).map(([text, uri, region, deletedRegion]) => ({
    ruleId: text,
    message: { text },
    locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
    fixes: [
      {
        artifactChanges: [
          { artifactLocation: { uri }, replacements: [{ deletedRegion, insertedContent: { text } }] },
        ],
      },
    ],
  }));
  let imported = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(result, { minLength: 20, maxLength: 30 }), async (results) => {
      const { findings, notices } = await reviewWith(sarifLog(results));
      imported += findings.filter(({ source }) => source === 'sarif').length;
      const ranges = findings.flatMap((finding) => [finding, finding.fix ?? finding]);
      expect(
        ranges.filter(({ line, endLine }) => !(1 <= line && line <= endLine && endLine <= LINES.length)),
      ).toEqual([]);
      expect(JSON.stringify([findings, notices])).not.toContain(PASSWORD);
    }),
    { seed: SEED, numRuns: 25, endOnFailure: true },
  );
  expect(imported).toBeGreaterThan(20);
});
