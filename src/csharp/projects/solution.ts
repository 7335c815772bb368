import { posix } from 'node:path';
import { groupBy, isDefined } from '../../core/collections.js';
import { remembered } from '../../core/lazy.js';
import { describeProject, LOOSE_FILES } from './describe-project.js';
import type { ProjectFiles } from './evaluation.js';
import { isProjectPath } from './project-file.js';
import type { Project } from './project.js';

/** The projects of a repository: which one a file belongs to, and whose code each can see. */
export class Solution {
  /** By path in lower case: references written on Windows often differ in case. */
  private readonly projects: ReadonlyMap<string, Project>;
  private readonly byFolder: ReadonlyMap<string, readonly Project[]>;
  private readonly linkers: readonly Project[];
  private readonly owners = new Map<string, Project | undefined>();
  private readonly reaches = new Map<Project, ReadonlySet<Project>>();

  constructor(files: ProjectFiles) {
    const paths = [...files.keys()].filter(isProjectPath).sort();
    this.projects = new Map(paths.map((path) => [path.toLowerCase(), describeProject(files, path)]));
    this.byFolder = groupBy(this.projects.values(), ({ path = '' }) => posix.dirname(path));
    this.linkers = [...this.projects.values()].filter(({ linkedFiles }) => linkedFiles.length > 0);
  }

  get all(): Project[] {
    return [...this.projects.values()];
  }

  /** The nearest project above the file, or else the first that links it. */
  projectOf(path: string): Project {
    return this.ownerOf(posix.dirname(path)) ?? this.linkersOf(path)[0] ?? LOOSE_FILES;
  }

  /** Every project that compiles the file. */
  projectsOf(path: string): Project[] {
    return [...new Set([this.projectOf(path), ...this.linkersOf(path)])];
  }

  /** The project and all that it references, directly or not. Loose files may belong to any project. */
  reachOf(project: Project): ReadonlySet<Project> {
    return remembered(this.reaches, project, () => {
      const reach = new Set(project === LOOSE_FILES ? [project, ...this.projects.values()] : [project]);
      for (const { references } of reach) {
        const referenced = references.map((path) => this.projects.get(path.toLowerCase()));
        for (const each of referenced.filter(isDefined)) reach.add(each);
      }
      return reach.add(LOOSE_FILES);
    });
  }

  private linkersOf(path: string): Project[] {
    return this.linkers.filter(({ linkedFiles }) => linkedFiles.some((pattern) => isLinkedBy(pattern, path)));
  }

  private ownerOf(folder: string): Project | undefined {
    return remembered(this.owners, folder, () => {
      const parent = posix.dirname(folder);
      return this.byFolder.get(folder)?.[0] ?? (parent === folder ? undefined : this.ownerOf(parent));
    });
  }
}

/** By what stands before the first wildcard and after the last: a glob from the repository could be made to take for ever. */
function isLinkedBy(pattern: string, path: string): boolean {
  if (!pattern.includes('*')) return pattern === path;
  const [start, end] = [pattern.slice(0, pattern.indexOf('*')), pattern.slice(pattern.lastIndexOf('*') + 1)];
  return (
    path.startsWith(start) &&
    path.endsWith(end) &&
    (pattern.includes('**') || !path.includes('/', start.length))
  );
}
