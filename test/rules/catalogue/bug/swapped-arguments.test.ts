import rule from '../../../../src/rules/catalogue/bug/swapped-arguments.js';
import { testRule } from '../../../support/rule-tester.js';

testRule(rule, {
  'fields given to a constructor': {
    code: `record Size(int Width, int Height); int _width, _height; Size M() => new Size(↓_height, _width);`,
    message: '`_height` is passed as `Width`',
  },
  'a base constructor': `class A(string name, string title); class B : A { B(string name, string title) : base(↓title, name) { } }`,
  'named arguments': `void Put(int width, int height) { } void M(int width, int height) => Put(width: height, height: width);`,
  'one name alone': `void Put(int width, int height) { } void M(int depth, int width) => Put(depth, width);`,
  'a reversed comparer': `int Order(int x, int y) => 0; int M(int x, int y) => Order(y, x);`,
  'both orders': `void Put(int width, int height) { } void M(bool turned, int width, int height) { if (turned) Put(height, width); else Put(width, height); }`,
  'putting its own arguments in order': `int Span(int low, int high) => low > high ? Span(high, low) : high - low;`,
  'a reversed dictionary': `void M(Dictionary<string, string> back, KeyValuePair<string, string> pair) => back.Add(pair.Value, pair.Key);`,
});
