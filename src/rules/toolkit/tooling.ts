import type { Project } from '../../csharp/projects/project.js';
import type { RepositoryIndex } from '../../csharp/symbols/repository-index.js';

const TOOLING_FOLDER =
  /^(?:utils?|build|eng|scripts)\/|(?:^|\/)(?:tools?|samples|examples|demos|cli|commandline)\//i;
const TOOLING_NAME =
  /\.(?:Samples|Examples|Setup|Installer|Cli|CommandLine)$|[\w.](?:Tools?|Builder|Generator|Migrator)$/;

/** A sample, or a project that people run by hand or in a build: nothing in it is ever under load. */
export function isTooling({ kind, name, path = '' }: Project): boolean {
  if (kind === 'web') return /(?:^|\/)(?:samples|examples|demos)\//i.test(path);
  return TOOLING_FOLDER.test(path) || (kind === 'app' && TOOLING_NAME.test(name));
}

const SERVER_PACKAGE = /AspNetCore|Extensions\.Hosting|Functions|Lambda/;

/** Whether only console and desktop programs take the project in, so that it serves one user at a time. */
export function servesOneUser(project: Project, index: RepositoryIndex): boolean {
  const hosts = index.projects.filter(
    (host) => /^(?:app|web)$/.test(host.kind) && index.reachOf(host).has(project),
  );
  const isServer = ({ kind, packages }: Project): boolean =>
    kind === 'web' || packages.some((name) => SERVER_PACKAGE.test(name));
  return project.path !== undefined && hosts.length > 0 && !hosts.some(isServer);
}
