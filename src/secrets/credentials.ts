import type { SourceText, Span } from '../change/source-text.js';
import { uniqueBy } from '../core/collections.js';
import { findIssuedSecrets, findMarkedSecrets } from './find-secrets.js';
import { looksRandom } from './randomness.js';
import type { CredentialHint } from './secret.js';

/** Where a real credential stands. It never holds the value. */
interface Credential extends Span {
  readonly line: number;
  /** A noun for a message: "GitHub token", "password in a connection string". */
  readonly kind: string;
}

const STRONGEST_FIRST: readonly CredentialHint['evidence'][] = ['format', 'place', 'name'];

const TEST_FOLDER =
  /[/._-](?:(?:unit|integration|functional)?tests?|testing|specs|e2e|fixtures|testdata|mocks|fakes|samples|examples|snippets|benchmarks|docs)(?:[._-][^/]{0,100})?\//i;
const TEST_NAME =
  /[a-z\d](?:Tests?|Specs|Fixtures?|Benchmarks)[./]|\/(?:Fake|Mock|Test|Seed|SampleData|DemoData)[A-Z]|\.(?:[Tt]est(?:ing)?|spec|example|sample|template)(?:\.\w+)?$|\.(?:md|resx|xlf|po)$/;

/** Written by tools or by others, and full of text that only looks like a setting. */
const NOT_OWN_TEXT = /(?:^|\/)(?:vendor|node_modules|wwwroot\/libs?)\/|[.-](?:min\.\w+|lock(?:\.\w+)?)$/i;
/** Its passwords open the containers that it starts. */
const COMPOSE_FILE = /\/(?:docker-)?compose[\w.-]*\.ya?ml$/;
/** Elsewhere, as in markup and scripts, what follows a secret's name is mostly a binding, a variable or prose. */
const HOLDS_SETTINGS =
  /\.(?:cs|csx|cake|vb|fs|jsonc?|config|xml|ya?ml|toml|ini|properties|tfvars|props|\w*proj|pubxml|\w*settings)$|(?:^|[/.])env(?:\.\w+)?$/i;
/** Their passwords are for a local run, or are copies of seed data. */
const THROWAWAY_SETTINGS = /(?:^|\/)(?:launchSettings\.json$|\.github\/workflows\/|Migrations\/)/;

const FIXTURE_FOLDER = /(?:^|\/)(?:fixtures|seeds|test-?data)\//i;
const MADE_UP_NAME =
  /(?<![A-Za-z])(?:[Ff]ake|FAKE|[Dd]ummy|DUMMY|TEST|Demo|DEMO)(?![a-z])|Sandbox\W{1,5}true/;

const MADE_UP_TOKEN = /example|fake|dummy|x{6}|a{8}|0{12}|abcde\d|your|placeholder|redacted/i;
const MADE_UP =
  /example|sample|dummy|fake|mock|placeholder|redacted|change[_ -]?(?:me|it|this)|replace|your|todo|x{4}|\*{3}|\.{3}|(?:^|[_ -])test|[_ -]here$|^(?:my|the)?[_-]?(?:pass(?:word)?|pwd|secret|key|token)$|^[<[{(%].*[>\]})%]$|\$[{(]|\{\w*\}|^x-oauth-basic$/i;
/** Printed in the manuals of the Azure Storage and Cosmos DB emulators. */
const EMULATOR_KEY = /^(?:Eby8vdM02xNO|C2y6yDjf5\/R)/;
const PASSWORD_HASH = /^(?:\$(?:2[abxy]|argon2\w*|pbkdf2[\w-]*|scrypt|[156])\$|AQAAAA|sha\d+[:-])/i;
const SETTING_NAME = /^(?!.*secret)[a-z\d_-]+[_-](?:key|token)$|^[a-z\d-]+-pass(?:word|phrase)$/i;
/** SQL and commented-out code also set a user and a password: to a parameter, a property or a call. */
const CODE = /^(?:[@:][A-Za-z_]+(?:$|[\s,)])|[A-Za-z_]+(?:\.[A-Za-z_]+)+(?:$|[\s,)(])|[A-Za-z_]+\(.*\)$)/;
const LOCAL_HOST =
  /[=@] ?(?:tcp:)?(?:localhost|127\.0\.0\.1|\(local(?:db)?\)|host\.docker\.internal|\.[;\\])|example\.(?:com|org|net)/i;
const TEST_CASE = /^\s*\[(?:InlineData|TestCase|DataRow)\(/;
/** A licence opens no door, and is often meant to be shipped. */
const LICENCE_NAME = /licen[sc]e_?key[^\n]{0,30}$/i;
const NEARBY = 300;

/** The narrow list, worth a critical finding: no hashes, placeholders, setting names or test data. One a line. */
export function findCredentials(source: SourceText): Credential[] {
  if (FIXTURE_FOLDER.test(source.path)) return [];
  const onlyIssued = [TEST_FOLDER, TEST_NAME, NOT_OWN_TEXT, COMPOSE_FILE].some((pattern) =>
    pattern.test(`/${source.path}`),
  );
  const trustsNames = HOLDS_SETTINGS.test(source.path) && !THROWAWAY_SETTINGS.test(source.path);
  const credentials = [...findIssuedSecrets(source), ...(onlyIssued ? [] : findMarkedSecrets(source))]
    .flatMap(({ start, end, credential }) => (credential ? { start, end, ...credential } : []))
    // What an issuer made is as live in a test as anywhere else.
    .filter(
      (found) => found.evidence === 'format' || (!onlyIssued && (trustsNames || found.evidence === 'place')),
    )
    .filter((found) => isReal(found, source))
    .sort(
      (first, second) => STRONGEST_FIRST.indexOf(first.evidence) - STRONGEST_FIRST.indexOf(second.evidence),
    )
    .map(({ start, end, kind }) => ({ start, end, kind, line: source.lineAt(start) }));
  return uniqueBy(credentials, ({ line }) => line).sort((first, second) => first.start - second.start);
}

function isReal({ start, end, evidence, kind }: Span & CredentialHint, source: SourceText): boolean {
  const value = source.text.slice(start, end).trim();
  const line = source.lineAt(start);
  const nearby = source.text.slice(
    Math.max(source.startOf(line), start - NEARBY),
    Math.min(source.endOf(line), end + NEARBY),
  );
  if (evidence === 'format') return !MADE_UP_TOKEN.test(value) && !TEST_CASE.test(nearby);
  if (MADE_UP.test(value) || EMULATOR_KEY.test(value) || PASSWORD_HASH.test(value)) return false;
  // A key's body begins on the line after its name.
  const nameLine = kind === 'private key' ? line - 1 : line;
  const lead = source.text.slice(Math.max(source.startOf(Math.max(1, nameLine)), start - NEARBY), start);
  if (LOCAL_HOST.test(nearby) || MADE_UP_NAME.test(lead)) return false;
  if (evidence === 'place') return value.length >= 4 && !CODE.test(value);
  // A token in a comment is, as a rule, from a sample of a message.
  if (SETTING_NAME.test(value) || (kind !== 'password' && /^\s*\/\/\s*"/.test(nearby))) return false;
  if (LICENCE_NAME.test(lead) || lead.toLowerCase().includes(value.toLowerCase())) return false;
  if (/\s|:\/\/|^[.~]?[/\\]\w+[/\\]|^\^|^\*(?:const|mut)$/.test(value) || /hash(?:ed)?_?pass/i.test(nearby))
    return false;
  const isMixed = /[A-Za-z]/.test(value) && /[\d!@#$%&*]/.test(value);
  if (kind === 'password') return value.length >= 6 && (isMixed || looksRandom(value));
  return (
    (value.length >= 12 && looksRandom(value)) || (value.length >= 16 && isMixed && !value.includes('.'))
  );
}
