import rule from '../../../../src/rules/catalogue/disposal/missing-base-dispose.js';
import { testRule } from '../../../support/rule-tester.js';

const derived = (base: string, name: string, body = 'Console.WriteLine();'): string =>
  `abstract class A { ${base} } class B : A { public override void ${name}() { ${body} } }`;
const RELEASING = 'Stream s; public virtual void Dispose() { s.Dispose(); }';

testRule(rule, {
  'a base that releases something': { code: derived(RELEASING, '↓Dispose'), message: '`A`' },
  'a call of the base': derived(RELEASING, 'Dispose', 'base.Dispose();'),
  'an override that is empty on purpose': derived(RELEASING, 'Dispose', ''),
  'an empty base': derived('public virtual void Dispose() { }', 'Dispose'),
  'an abstract base': derived('public abstract void Dispose();', 'Dispose'),
  'a stream': `abstract class A : Stream { protected override void Dispose(bool d) { Flush(); } }`,
  'an unknown base': `class A : Widget { protected override void Dispose(bool d) { Flush(); } }`,
  'through DisposeAsync': `class A(string p) : FileStream(p, FileMode.Open) { protected override void Dispose(bool d) { DisposeAsync().AsTask().Wait(); } public override ValueTask DisposeAsync() => base.DisposeAsync(); }`,
  "releasing the base's field": `class B { protected Stream inner; public virtual void Dispose() { inner.Dispose(); } } class C : B { public override void Dispose() { inner.Dispose(); } }`,
});
