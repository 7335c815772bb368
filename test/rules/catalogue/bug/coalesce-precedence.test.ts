import rule from '../../../../src/rules/catalogue/bug/coalesce-precedence.js';
import { testRule } from '../../../support/rule-tester.js';

testRule(rule, {
  'after ?.': {
    code: `bool M(List<int> all, bool b) => ↓all?.Contains(1) ?? false && b;`,
    message: '`&&` binds before',
  },
  'a sum': `int M(int? a, int? b) => ↓a ?? 0 + b ?? 0;`,
  'an empty string': `string M(string a, string b) => ↓a ?? string.Empty + b;`,
  'a joined string on the left': {
    code: `string M(string name) => ↓"Hello " + name ?? "stranger";`,
    message: 'never null',
  },
  parentheses: `bool M(bool? a, bool b) => a ?? (false && b);`,
  'a computed fallback': `int M(int? a, int b) => a ?? 60 * b;`,
  'a condition as the fallback': `bool M(bool? a, bool b, bool c) => a ?? b && c;`,
  'a joined fallback': `string M(string a, int n) => a ?? "item " + n;`,
  'a nullable sum on the left': `int M(int? a) => a + 1 ?? 0;`,
  'a longer sum, once': `int M(int? a, int? b, int? c) => ↓a ?? 0 + b ?? 0 + c ?? 0;`,
  'an empty fallback after a join': `string M(string a, string b) => a + b ?? string.Empty;`,
});
