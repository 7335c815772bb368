import { existsSync, readdirSync } from 'node:fs';
import { constants, setPriority } from 'node:os';

/** This many webhooks within the window are a burst. */
const BURST_SIZE = 20;
const BURST_WINDOW_MS = 250;

/** Gives a function to call for each webhook, which says whether that one is part of a burst. */
export function burstDetector(): () => boolean {
  const arrivals: number[] = [];
  return () => {
    const now = performance.now();
    const oldest = arrivals.push(now) >= BURST_SIZE ? arrivals.shift() : undefined;
    return oldest !== undefined && now - oldest <= BURST_WINDOW_MS;
  };
}

/** Leaves a process only the time that no other wants. It takes privileges to undo. */
export function giveLowestPriority(pid: number): void {
  // On Linux each thread has a priority of its own.
  const threads = `/proc/${pid}/task`;
  for (const id of existsSync(threads) ? readdirSync(threads).map(Number) : [pid])
    setPriority(id, constants.priority.PRIORITY_LOW);
}
