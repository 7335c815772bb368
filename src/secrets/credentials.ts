import type { SourceText, Span } from '../change/source-text.js';
import { uniqueBy } from '../core/collections.js';
import { findIssuedSecrets, findMarkedSecrets } from './find-secrets.js';
import { looksRandom } from './randomness.js';
import type { CredentialHint } from './secret.js';
import { trustedEvidenceIn } from './trusted-evidence.js';

/** Where a real credential stands. It never holds the value. */
interface Credential extends Span {
  readonly line: number;
  /** A noun for a message: "GitHub token", "password in a connection string". */
  readonly kind: string;
}

const MADE_UP_NAME =
  /(?<![A-Za-z])(?:[Ff]ake|FAKE|[Dd]ummy|DUMMY|TEST|Demo|DEMO|Sample)(?![a-z])|Sandbox\W{1,5}true/;

const MADE_UP_TOKEN = /example|fake|dummy|x{6}|a{8}|0{12}|abcde\d|your|placeholder|redacted/i;
const MADE_UP =
  /example|sample|dummy|fake|mock|placeholder|redacted|change[_ -]?(?:me|it|this)|replace|your|todo|x{4}|:123456$|\*{3}|\.{3}|(?:^|[_ -])test|[_ -]here$|^(?:my|the)?[_-]?(?:pass(?:word)?|pwd|secret|key|token)$|^[<[{(%].*[>\]})%]$|\$[{(]|\{\w*\}|^x-oauth-basic$|^\*\*.*\*\*$/i;
/** Printed in the manuals of the Azure Storage and Cosmos DB emulators. */
const EMULATOR_KEY = /^(?:Eby8vdM02xNO|C2y6yDjf5\/R)/;
const PASSWORD_HASH = /^(?:\$(?:2[abxy]|argon2\w*|pbkdf2[\w-]*|scrypt|[156])\$|AQAAAA|sha\d+[:-])/i;
const SETTING_NAME = /^(?!.*secret)[a-z\d_-]+[_-](?:key|token)$|^[a-z\d-]+-pass(?:word|phrase)$/i;
/** SQL and commented-out code also set a user and a password: to a parameter, a property or a call. */
const CODE = /^(?:[@:][A-Za-z_]+(?:$|[\s,)])|[A-Za-z_]+(?:\.[A-Za-z_]+)+(?:$|[\s,)(])|[A-Za-z_]+\(.*\)$)/;
const LOCAL_HOST =
  /[=@] ?(?:tcp:)?(?:localhost|127\.0\.0\.1|\(local(?:db)?\)|host\.docker\.internal|\.[;\\])|example\.(?:com|org|net)/i;
/** Azure Resource Manager works such a value out at deployment. */
const TEMPLATE_EXPRESSION = /"\[(?:concat|format)\(/;
const GUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const VARIABLE_NAME = /^[A-Z]+(?:_[A-Z]+){2,}$/;
const TEST_CASE = /^\s*\[(?:InlineData|TestCase|DataRow)\(/;
const LICENCE_NAME = /licen[sc]e_?key[^\n]{0,30}$/i;
const NEARBY = 300;

/** The narrow list, worth a critical finding: no hashes, placeholders, setting names or test data. One a line. */
export function findCredentials(source: SourceText): Credential[] {
  const trusted = trustedEvidenceIn(source.path);
  const credentials = [
    ...findIssuedSecrets(source),
    ...(trusted.includes('place') ? findMarkedSecrets(source) : []),
  ]
    .flatMap(({ start, end, credential }) => (credential ? { start, end, ...credential } : []))
    .filter((found) => trusted.includes(found.evidence) && isReal(found, source))
    .sort((first, second) => trusted.indexOf(first.evidence) - trusted.indexOf(second.evidence))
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
  if (LOCAL_HOST.test(nearby) || MADE_UP_NAME.test(lead) || TEMPLATE_EXPRESSION.test(lead)) return false;
  if (evidence === 'place') return value.length >= 4 && !CODE.test(value);
  // A token in a comment is, as a rule, from a sample of a message.
  if (namesSomething(value, lead) || (kind !== 'password' && /^\s*\/\/\s*"/.test(nearby))) return false;
  if (/\s|:\/\/|^[.~]?[/\\]\w+[/\\]|^\^|^\*(?:const|mut)$/.test(value) || /hash(?:ed)?_?pass/i.test(nearby))
    return false;
  const isMixed = /[A-Za-z]/.test(value) && /[\d!@#$%&*]/.test(value);
  if (kind === 'password') return value.length >= 6 && (isMixed || looksRandom(value));
  return (
    (value.length >= 12 && looksRandom(value)) || (value.length >= 16 && isMixed && !value.includes('.'))
  );
}

/** A setting's name, a pattern, an id or a licence, none of which opens a door. `lead` is the text before the value. */
function namesSomething(value: string, lead: string): boolean {
  if (
    SETTING_NAME.test(value) ||
    VARIABLE_NAME.test(value) ||
    /Regex\(/.test(lead) ||
    LICENCE_NAME.test(lead)
  )
    return true;
  return GUID.test(value) ? !/key|secret|pass/i.test(lead) : lead.toLowerCase().includes(value.toLowerCase());
}
