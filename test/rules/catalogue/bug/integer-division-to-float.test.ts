import rule from '../../../../src/rules/catalogue/bug/integer-division-to-float.js';
import { testRule } from '../../../support/rule-tester.js';

testRule(rule, {
  'a nullable result': { code: `double? M(int a, int b) { return ↓a / b; }`, message: '`double`' },
  'a cast that comes too late': {
    code: `double M(int a, int b) => Math.Ceiling((double)(↓a / b));`,
    fixed: `double M(int a, int b) => Math.Ceiling((double)a / b);`,
  },
  'a percentage': {
    code: `decimal M(int done, int all) => ↓done / all * 100;`,
    fixed: `decimal M(int done, int all) => (decimal)done / all * 100;`,
  },
  'a fractional factor': {
    code: `float M(float x) => ↓1 / 3 * x;`,
    fixed: `float M(float x) => (float)1 / 3 * x;`,
  },
  'a fractional operand': `double M(int a, int b) => a / 2.0 + 1.0 * a / b;`,
  'a whole result': `long M(int a, int b) => a / b;`,
  'constants that divide evenly': `double M() => 1000 / 10;`,
  'rounding down': `double M(int a, int step) => a / step * step; double N(int a) => Math.Floor((double)(a / 3));`,
  'a middle position': `void Draw(float x) { } void M(int width) => Draw(width / 2);`,
  'a step to a larger unit': `double M(long size) => size / 1024 / 1024.0;`,
  'the remainder is used too': `DateTime M(DateTime d, int days) => d.AddDays(days / 5 * 7).AddDays(days % 5);`,
});
