import rule from '../../../../src/rules/catalogue/bug/infinite-recursion.js';
import { testRule } from '../../../support/rule-tester.js';

testRule(rule, {
  'a setter': {
    code: `int size; int Size { get => size; set { ↓this.Size = value; } }`,
    message: '`Size` calls itself',
  },
  'an overload that was meant': `void Save(string s) { if (s == null) throw new IOException(); ↓Save(s); } void Save(string s, int n) { }`,
  'an iterator that meant its base': `IEnumerable<int> All(int n) { foreach (var each in ↓All(n)) yield return each; }`,
  'a way out': `int F(int n) => n < 2 ? 1 : n * F(n - 1); bool G(int n) => n == 0 || G(n - 1);`,
  'a loop that may be empty': `void Walk(DirectoryInfo d) { foreach (var each in d.GetDirectories()) Walk(each); }`,
  'another overload': `void M(int n) => M((long)n); void M(long n) { }`,
  'the base method': `public override string ToString() => base.ToString();`,
  'an explicit forwarder': `class A : IDisposable { void IDisposable.Dispose() => Dispose(); public void Dispose() { } }`,
  'a property named like its type': `DayOfWeek DayOfWeek => DayOfWeek.Monday; string Name => nameof(Name);`,
  'a setter that reads': `int size; int Size { get => size; set { if (Size != value) size = value; } }`,
  'an endless sequence': `IEnumerable<int> From(int n) { yield return n; foreach (var each in From(n + 1)) yield return each; }`,
  'a property named like its unseen type': `Mode Mode => Mode.Fast;`,
});
