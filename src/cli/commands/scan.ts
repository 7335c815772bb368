import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { withReportOptions, type ReportOptions } from '../options.js';

export function addScanCommand(program: Command): void {
  const command = program
    .command('scan')
    .description('run the rules over whole files, in a git repository or not')
    .argument('[paths...]', 'files and folders (default: the current folder)');
  withReportOptions(command).action(async (paths: string[], options: ReportOptions) => {
    // A scan ends before inlining pays for itself. It triples the optimizer's work, on the cores that the scan needs.
    setFlagsFromString('--no-turbo-inlining');
    const { scanPaths } = await import('../scan-paths.js');
    await scanPaths(paths, options);
  });
}
