import rule from '../../../../src/rules/catalogue/async/blocking-call-in-async.js';
import { projectWith, testRule } from '../../../support/rule-tester.js';

testRule(rule, {
  'a result that is used on': {
    code: `async Task<int> M(string p) { await Task.Delay(1).ConfigureAwait(false); return ↓File.ReadAllText(p).Length; }`,
    fixed: `async Task<int> M(string p) { await Task.Delay(1).ConfigureAwait(false); return (await File.ReadAllTextAsync(p).ConfigureAwait(false)).Length; }`,
  },
  'a semaphore': {
    code: `async Task M(SemaphoreSlim gate) { ↓gate.Wait(); }`,
    fixed: `async Task M(SemaphoreSlim gate) { await gate.WaitAsync(); }`,
  },
  'an async lambda': `Task M() => Task.Run(async () => { ↓Thread.Sleep(1); await Task.Yield(); });`,
  'a synchronous method': `void M() { Thread.Sleep(1); }`,
  'a nested synchronous lambda': `async Task M() { await Task.Run(() => Thread.Sleep(1)); }`,
  'under a lock': `async Task M(object gate) { lock (gate) Thread.Sleep(1); }`,
  'a stream in memory': `async Task<string> M() { var s = new MemoryStream(); var r = new StreamReader(s); s.CopyTo(s); return r.ReadToEnd(); }`,
  'a span, which no twin takes': `async Task M(Stream s, byte[] b) { s.Write(b.AsSpan()); }`,
  'a framework without the twin': {
    code: `async Task<string> M(string p) => File.ReadAllText(p);`,
    files: projectWith('<TargetFramework>net48</TargetFramework>'),
  },
  'a tool': {
    code: `async Task M(string path) { File.ReadAllText(path); await Task.Yield(); }`,
    files: {
      'src/ReleaseBuilder.csproj':
        '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net8.0</TargetFramework></PropertyGroup></Project>',
    },
  },
  'the synchronous branch of a flag': `async Task M(Stream a, Stream b, bool async) { if (async) await a.CopyToAsync(b); else a.CopyTo(b); }`,
  'a file in a console program': {
    code: `async Task M(string path) { File.ReadAllText(path); await Task.Yield(); }`,
    files: {
      'src/Agent.csproj':
        '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net8.0</TargetFramework></PropertyGroup></Project>',
    },
  },
});
