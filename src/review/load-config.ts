import { readPaths, type Tree } from '../change/tree.js';
import { brokenConfig, MAX_CONFIG_BYTES, oversizedConfig, parseConfig } from '../config/parse-config.js';
import { CONFIG_PATH, DEFAULT_CONFIG, type Config } from '../config/schema.js';
import type { KnownRules } from '../config/setting-problems.js';
import { loadCatalogue } from '../rules/catalogue.js';
import { teamRuleProblems } from '../rules/team/problems.js';
import { FIXED_TEAM_RULES } from '../rules/team/team-rules.js';
import { maskText } from '../secrets/mask.js';

export async function loadConfig(policy: Tree): Promise<Config> {
  const entry = (await policy.list()).entries.get(CONFIG_PATH);
  if (!entry) return DEFAULT_CONFIG;
  if (entry.size > MAX_CONFIG_BYTES) return oversizedConfig(CONFIG_PATH);
  const bytes = (await readPaths(policy, [CONFIG_PATH])).get(CONFIG_PATH);
  return bytes ? configFromBytes(CONFIG_PATH, bytes) : brokenConfig([`${CONFIG_PATH} could not be read.`]);
}

export async function configFromBytes(path: string, bytes: Uint8Array): Promise<Config> {
  const rules = [...(await loadCatalogue()), ...FIXED_TEAM_RULES];
  const knownRules: KnownRules = ({ customRules }) =>
    new Map<string, readonly string[]>([
      ...customRules.map(({ name }) => [name, []] as const),
      ...rules.map(({ name, options = {} }) => [name, Object.keys(options)] as const),
    ]);
  const config = parseConfig(path, bytes, knownRules, (settings) => teamRuleProblems(settings, rules));
  return { ...config, problems: config.problems.map(maskText) };
}
