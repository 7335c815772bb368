import picomatch from 'picomatch';

export type PathTest = (path: string) => boolean;

/**
 * Matches paths the way .NET developers write patterns: at any depth unless the pattern starts with a slash,
 * with either kind of slash, in any case, and a folder takes in all that is below it.
 */
export function matchPaths(patterns: readonly string[]): PathTest {
  const globs = patterns.flatMap((pattern) => {
    const slashed = pattern.normalize().replaceAll('\\', '/');
    if (/^\.?\/+$/.test(slashed)) return ['**'];
    const trimmed = slashed.replace(/\/+$/, '');
    const anchored = /^\.?\//.test(trimmed)
      ? trimmed.replace(/^\.?\//, '')
      : `**/${trimmed.replace(/^(\*+\/)+/, '')}`;
    // Parentheses are common in folder names, and would otherwise make a regular-expression group.
    const glob = anchored.replace(/[()]/g, '\\$&');
    return [glob, `${glob}/**/*`];
  });
  const matches = picomatch(globs, { dot: true, nocase: true, nonegate: true, noextglob: true });
  return (path) => matches(path.normalize());
}
