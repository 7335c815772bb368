import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { DEFAULT_CONFIG } from '../../../src/config/schema.js';
import { review } from '../../../src/review/review.js';
import { modelFinding } from '../../../tools/stand-in/model.js';
import { changeOf } from '../../support/change.js';
import { fakeTokens } from '../../support/fake-secrets.js';
import { useModelStandIn } from '../../support/model.js';
import { servicesWith } from '../../support/pull-request.js';

const model = useModelStandIn();
const LINES = [
  'class Cart',
  '{',
  '    int Share(int total, int count)',
  '    {',
  '        return total / count;',
  '    }',
  '}',
];

it('whatever a reply says, findings stay inside the file and repeat no token', async () => {
  const token = fc.nat().chain((seed) => fc.constantFrom(...Object.values(fakeTokens(seed))));
  const line = fc.oneof(fc.integer({ min: -1, max: 9 }), fc.maxSafeInteger());
  const place = fc.record({ line_number: line, end_line_number: line });
  const change = changeOf({}, { 'Cart.cs': LINES.join('\n') });
  let kept = 0;
  await fc.assert(
    fc.asyncProperty(token, place, fc.string({ unit: 'binary' }), async (secret, lines, junk) => {
      const finding = modelFinding('Cart.cs', 'return total / count;', {
        ...lines,
        reasoning: `A \`count\` of zero throws. ${junk} ${secret}`,
        suggestion: `return count == 0 ? 0 : total / count; // ${secret}`,
      });
      const changes = [{ file_path: 'Cart.cs', member: 'Cart.Share', summary: `Uses ${secret}` }];
      model().script = () => ({ findings: [finding], changes, summary: `Adds ${secret}` });
      const report = await review(
        change,
        { ...DEFAULT_CONFIG, verifyFindings: false },
        servicesWith(model()),
      );
      kept += report.findings.length;
      expect(report.findings.filter(({ line, endLine }) => line < 1 || endLine > LINES.length)).toEqual([]);
      expect(JSON.stringify(report)).not.toContain(secret.slice(-12));
    }),
    { seed: 4, numRuns: 20, endOnFailure: true },
  );
  expect(kept).toBeGreaterThan(10);
});
