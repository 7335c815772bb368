import type { Project } from '../../csharp/projects/project.js';

const TOOLING_FOLDER =
  /^(?:utils?|build|eng|scripts)\/|(?:^|\/)(?:tools?|samples|examples|demos|cli|commandline)\//i;
const TOOLING_NAME =
  /\.(?:Samples|Examples|Setup|Installer|Cli|CommandLine)$|[\w.](?:Tools?|Builder|Generator|Migrator)$/;

/** A sample, or a project that people run by hand or in a build: nothing in it is ever under load. */
export function isTooling({ kind, name, path = '' }: Project): boolean {
  if (kind === 'web') return /(?:^|\/)(?:samples|examples|demos)\//i.test(path);
  return TOOLING_FOLDER.test(path) || (kind === 'app' && TOOLING_NAME.test(name));
}
