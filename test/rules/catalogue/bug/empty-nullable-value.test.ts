import rule from '../../../../src/rules/catalogue/bug/empty-nullable-value.js';
import { testRule } from '../../../support/rule-tester.js';

testRule(rule, {
  'after a comparison with null': `int M(int? n) { if (n == null) return ↓n.Value; return 0; }`,
  'a property': `int? N { get; } bool M() => N.HasValue == false && ↓N.Value > 0;`,
  'behind a guard': `int M(int? n) { if (!n.HasValue) return 0; return n.Value; }`,
  'behind a pattern': `int M(int? n) => n is not null && n.Value > 0 ? n.Value : 0;`,
  'after a default is assigned': `int M(int? n) { if (n is null) n = 1; return n.Value; }`,
  'guards that cover every case between them': `int M(int? x, int? y) { if (!x.HasValue && !y.HasValue) return 0; if (!x.HasValue && y.HasValue) return 1; return x.Value; }`,
});
