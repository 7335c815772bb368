import { findCredentials } from '../../../secrets/credentials.js';
import { defineRule } from '../../rule.js';

export default defineRule({
  name: 'hardcoded-secret',
  category: 'security',
  severity: 'critical',
  recommended: true,
  equivalentIds: ['S2068', 'CA5390'],
  summary: 'A password, key or token is written into a file.',
  why: `Whoever can read the repository or its history can use the credential, even after a later commit
    removes it. Revoke it, and load the new one from configuration or a secret store. Every changed text file
    is checked, generated ones too. A name such as \`password\` counts in .NET code and settings, but not in
    scripts, markup or a local set-up. Placeholders, hashes, setting names and test data are left alone.`,
  examples: {
    bad: `string Connection => "Server=db;User Id=shop;Password=↓qT7vLx92mRw4";`,
    good: `string Connection => Environment.GetEnvironmentVariable("SHOP_DATABASE");`,
  },
  checks: {},
  checkText(source, report) {
    for (const { kind, ...span } of findCredentials(source)) {
      report(
        span,
        `This ${kind} is readable by anyone with access to the repository or its history. Revoke it, and load the new one from configuration or a secret store.`,
        { identity: kind },
      );
    }
  },
});
