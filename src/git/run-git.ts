import { spawn } from 'node:child_process';
import { buffer, text } from 'node:stream/consumers';
import { InputError } from '../core/errors.js';

/** Only plumbing commands are run, which ignore diff settings. These cover what plumbing still obeys. */
const NEUTRAL_OPTIONS = ['--no-replace-objects', '--no-optional-locks', '-c', 'core.fsmonitor=false'];

/** Git ran and refused. */
class GitError extends InputError {
  override readonly name: string = 'GitError';

  constructor(
    readonly exitCode: number | null,
    complaint: string,
  ) {
    super(`git failed: ${complaint.trim() || `exit status ${String(exitCode)}`}`);
  }
}

/** Yields git's output as it comes, and stops git if the reader leaves early. */
export async function* streamGit(
  folder: string,
  args: readonly string[],
  input = '',
): AsyncGenerator<Buffer> {
  const git = spawn('git', ['-C', folder, ...NEUTRAL_OPTIONS, ...args], { windowsHide: true });
  const ended = new Promise<number | null | Error>((resolve) =>
    git.on('error', resolve).on('close', resolve),
  );
  const complaint = text(git.stderr);
  // Git closes its input early only when it fails, which its exit status reports.
  git.stdin.on('error', () => undefined).end(input);
  try {
    const output: AsyncIterable<Buffer> = git.stdout;
    yield* output;
    const outcome = await ended;
    if (outcome instanceof Error)
      throw new InputError(`Could not run git (${outcome.message}). Is it installed and on the PATH?`);
    if (outcome !== 0) throw new GitError(outcome, await complaint);
  } finally {
    git.kill();
  }
}

export async function runGit(folder: string, args: readonly string[]): Promise<string> {
  return (await buffer(streamGit(folder, args))).toString();
}

/** For commands that answer "there is none" with exit status 1. */
export async function askGit(folder: string, args: readonly string[]): Promise<string | undefined> {
  try {
    return (await runGit(folder, args)).trimEnd();
  } catch (error) {
    if (error instanceof GitError && error.exitCode === 1) return undefined;
    throw error;
  }
}

/** The records of a command run with `-z`, in which paths are never quoted. */
export function recordsOf(output: string): string[] {
  return output.split('\0').filter((record) => record !== '');
}
