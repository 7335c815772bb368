import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, getPriority } from 'node:os';
import { afterEach, expect, jest, test } from '@jest/globals';
import { burstDetector, giveLowestPriority } from '../../../src/app/worker/give-way.js';

afterEach(() => {
  jest.useRealTimers();
});

test.each([
  [5, 19],
  [50, -1],
])('of webhooks %i ms apart, the first in a burst is number %i', (gapMs, expected) => {
  jest.useFakeTimers();
  const isInBurst = burstDetector();
  const answers = Array.from({ length: 100 }, () => (jest.advanceTimersByTime(gapMs), isInBurst()));
  expect(answers.indexOf(true)).toBe(expected);
});

test('a process can be given the lowest priority', async () => {
  const child = spawn(process.execPath, ['--eval', 'console.log(); process.stdin.resume()']);
  await once(child.stdout, 'data');
  giveLowestPriority(child.pid!);
  const priority = getPriority(child.pid);
  child.kill();
  expect(priority).toBe(constants.priority.PRIORITY_LOW);
});
