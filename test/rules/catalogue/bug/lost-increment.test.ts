import rule from '../../../../src/rules/catalogue/bug/lost-increment.js';
import { testRule } from '../../../support/rule-tester.js';

testRule(rule, {
  'assigned back': { code: `int n; void M() { n = ↓n++; }`, message: '`n` never changes' },
  'a returned local': `int M() { var n = Count(); return ↓n--; }`,
  'a field': `int n; int M() { return n++; }`,
  'a ref parameter': `int M(ref int n) { return n++; }`,
  'a captured counter': `Func<int> M() { var n = 0; return () => n++; }`,
  "a primary constructor's parameter": `class Counter(int n) { int Next() => n++; }`,
  'a finally that reads it': `int M(int n) { try { return n++; } finally { Save(n); } }`,
  'another variable': `void M(int a, int b) { a = b++; }`,
  'an object initializer': `int Id; class Order { public int Id; } Order M() => new Order { Id = Id++ };`,
});
