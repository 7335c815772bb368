import { enclosingMember, enclosingType, hasAttribute } from '../../../csharp/queries/declarations.js';
import {
  assignmentOf,
  binaryOf,
  operandsJoinedBy,
  withWrappers,
} from '../../../csharp/queries/expressions.js';
import { createdTypeName, invocationOf, passedTo } from '../../../csharp/queries/invocations.js';
import { isMemberNamed, nameOf, usesOf, wordsOf } from '../../../csharp/queries/names.js';
import { enclosingStatement } from '../../../csharp/queries/statements.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule, type RuleContext } from '../../rule.js';
import { surroundingCodeOf } from '../../toolkit/members.js';
import { quote } from '../../toolkit/messages.js';
import { isOptedInto } from '../../toolkit/settings.js';

const WEAK_ALGORITHM = /^(MD5|SHA1|DES|TripleDES|RC2)(?:CryptoServiceProvider|Managed|Cng)?$/;
const SECRET_WORDS = /^(?:password|passwd|pwd|passphrase|secret|credentials?|salt)$/;
/** The hash guards nothing, or another party's protocol or an old format dictates it. */
const HARMLESS_WORDS =
  /^(?:checksum|etag|cache|thumbprint|fingerprint|pwned|breach(?:ed)?|legacy|signature|decrypt(?:er|or)?)$/;

export default defineRule({
  name: 'weak-cryptography',
  category: 'security',
  severity: 'warning',
  recommended: true,
  equivalentIds: ['CA5350', 'CA5351', 'CA5358', 'CA5397', 'S4790', 'S5547', 'S5542', 'S4423'],
  summary: 'A broken hash, cipher, cipher mode or TLS version protects data.',
  why: `MD5, SHA-1, DES, RC2, ECB and TLS before 1.2 have practical attacks. Use PBKDF2 for passwords, SHA-256,
    AES-GCM, and the system's choice of TLS. A hash is reported only where the names around it speak of a
    password or secret, so checksums, ETags, cache keys and the signatures that an API prescribes are left
    alone.`,
  examples: {
    bad: `
      using System.Security.Cryptography;

      byte[] HashPassword(byte[] password) => ↓MD5.HashData(password);`,
    good: `
      using System.Security.Cryptography;

      byte[] HashPassword(byte[] password, byte[] salt) =>
          Rfc2898DeriveBytes.Pbkdf2(password, salt, 600_000, HashAlgorithmName.SHA256, 32);`,
  },
  skipsTests: true,
  checks: {
    invocation_expression(node, context) {
      const owner = invocationOf(node, 'Create', 'HashData', 'HashDataAsync', 'TryHashData')?.receiver;
      if (owner) checkAlgorithm(node, nameOf(owner), context);
    },
    object_creation_expression(node, context) {
      checkAlgorithm(node, createdTypeName(node), context);
    },
    member_access_expression(node, { report }) {
      const isEcb = isMemberNamed(node, 'CipherMode', 'ECB');
      const isOldTls = ['SslProtocols', 'SecurityProtocolType'].some((owner) =>
        isMemberNamed(node, owner, 'Ssl2', 'Ssl3', 'Tls', 'Tls11'),
      );
      const choice = isEcb || isOldTls ? choiceAround(node) : undefined;
      if (!choice || isOptedInto(node) || isDictated(node)) return;
      if (isEcb)
        report(
          node,
          '`CipherMode.ECB` encrypts equal blocks alike, so patterns in the data show through. Use AES-GCM, or CBC with a random IV.',
        );
      else if (
        operandsJoinedBy('|', choice).find((each) => /^(?:Ssl[23]|Tls|Tls11)$/.test(nameOf(each))) === node
      )
        report(
          node,
          `${quote(node)} allows a protocol version with known attacks. Leave the choice to the system, or require TLS 1.2.`,
        );
    },
  },
});

function checkAlgorithm(node: SyntaxNode, typeName: string, { report }: RuleContext): void {
  const algorithm = WEAK_ALGORITHM.exec(typeName)?.[1];
  if (!algorithm || isDictated(node)) return;
  if (algorithm !== 'MD5' && algorithm !== 'SHA1') {
    report(node, `\`${algorithm}\` is a broken cipher, so what it encrypts can be recovered. Use AES.`);
    return;
  }
  const words = wordsAround(node);
  const secret = words.find((word) => SECRET_WORDS.test(word));
  if (secret && !words.some((word) => HARMLESS_WORDS.test(word)))
    report(
      node,
      `\`${algorithm}\` is too weak for code that handles a ${secret}: its hashes can be forged, or guessed at great speed. Use PBKDF2 for passwords, and SHA-256 otherwise.`,
    );
}

/** An old format or protocol leaves no choice, and a type that is named for a cipher offers it on purpose. */
function isDictated(node: SyntaxNode): boolean {
  const type = enclosingType(node);
  return (
    /\bLegacy\//.test(node.source.path) ||
    /Ntlm|DES[A-Z]/.test(nameOf(type)) ||
    (type !== undefined && hasAttribute(type, 'Obsolete'))
  );
}

/** Those of the function's name, the statement, and the statements that use the variable which it declares. */
function wordsAround(node: SyntaxNode): string[] {
  const declarator = node.parent?.type === 'variable_declarator' ? node.parent : undefined;
  const uses = declarator ? usesOf(nameOf(declarator), surroundingCodeOf(node)) : [];
  const code = [declarator ?? node, ...uses].map((use) =>
    use === declarator ? use : (enclosingStatement(use) ?? use),
  );
  const names = [
    enclosingMember(node),
    enclosingType(node),
    ...code.flatMap((each) => each.descendantsOfType('identifier')),
  ];
  return names.map(nameOf).flatMap(wordsOf);
}

/** The whole `a | b` that is assigned or passed. Undefined when the value is only compared or masked out. */
function choiceAround(value: SyntaxNode): SyntaxNode | undefined {
  const user = withWrappers(value).parent;
  if (user && binaryOf(user)?.operator === '|') return choiceAround(user);
  const isChosen =
    user?.type === 'argument'
      ? !invocationOf(passedTo(value), 'HasFlag')
      : /^\|?=$/.test(assignmentOf(user)?.operator ?? '');
  // A parser records the version that it met.
  return isChosen && nameOf(assignmentOf(user)?.left) !== 'Version' ? value : undefined;
}
