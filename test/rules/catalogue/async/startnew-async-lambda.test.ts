import rule from '../../../../src/rules/catalogue/async/startnew-async-lambda.js';
import { testRule } from '../../../support/rule-tester.js';

testRule(rule, {
  'awaited once': `async Task M() { await Task.Factory.↓StartNew(async () => await Task.Delay(1)).ConfigureAwait(false); }`,
  'awaited once, as the body': `async Task M() => await Task.Factory.↓StartNew(async () => await Task.Delay(1));`,
  'waited for through a local': `void M() { var t = Task.Factory.↓StartNew(async () => await Task.Delay(1)); t.Wait(); }`,
  'kept as a plain task': `Task t; void M() { t = Task.Factory.↓StartNew(async () => await Task.Delay(1)); }`,
  unwrapped: `Task M() => Task.Factory.StartNew(async () => await Task.Delay(1)).Unwrap();`,
  'unwrapped later': `Task M() { var t = Task.Factory.StartNew(async () => await Task.Delay(1)); return t.Unwrap(); }`,
  'awaited twice': `async Task M() { await await Task.Factory.StartNew(async () => await Task.Delay(1)); }`,
  discarded: `void M() { _ = Task.Factory.StartNew(async () => await Task.Delay(1)); }`,
  'a synchronous lambda': `Task M() => Task.Factory.StartNew(() => Console.WriteLine());`,
  'background work that catches for itself': `void M() { Task.Factory.StartNew(async () => { try { await Task.Yield(); } catch (Exception) { } }); }`,
});
