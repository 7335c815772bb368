import { booleanValueOf } from '../../../csharp/queries/literals.js';
import { nameOf, receiverOf, usesOf } from '../../../csharp/queries/names.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule } from '../../rule.js';
import { surroundingCodeOf } from '../../toolkit/members.js';
import { isOptedInto, ownerNameOf, settingOf } from '../../toolkit/settings.js';

const COOKIE_TYPES = /^(?:CookieOptions|CookieBuilder|HttpCookie|Cookie)$/;
const SESSION = /session|auth|token|jwt|identity|login|signin|AddCookie|ApplicationCookie/i;
const FOR_SCRIPTS = /xsrf|csrf|antiforgery|culture/i;

export default defineRule({
  name: 'insecure-cookie',
  category: 'security',
  severity: 'warning',
  recommended: true,
  equivalentIds: ['CA5382', 'CA5396', 'S2092', 'S3330'],
  summary: 'A session cookie has `Secure` or `HttpOnly` switched off.',
  why: `Without \`Secure\` the cookie travels over plain HTTP, and without \`HttpOnly\` any injected script can read it.
    The rule speaks where the code around names a session, token or sign-in. Antiforgery and language cookies, which scripts
    must read, and settings for development are left alone.`,
  examples: {
    bad: `
      using Microsoft.AspNetCore.Http;

      void Remember(HttpResponse response, string id) =>
          response.Cookies.Append("session", id, new CookieOptions { Secure = true, ↓HttpOnly = false });`,
    good: `
      using Microsoft.AspNetCore.Http;

      void Remember(HttpResponse response, string id) =>
          response.Cookies.Append("session", id, new CookieOptions { Secure = true, HttpOnly = true });`,
  },
  skipsTests: true,
  checks: {
    assignment_expression(node, { model, report }) {
      const setting = settingOf(node, 'Secure', 'HttpOnly', 'SecurePolicy');
      if (!setting || (booleanValueOf(setting.value) !== false && nameOf(setting.value) !== 'None')) return;
      if (!COOKIE_TYPES.test(ownerNameOf(setting, model)) || isOptedInto(node)) return;
      const purpose = purposeOf(node);
      if (!SESSION.test(purpose) || FOR_SCRIPTS.test(purpose)) return;
      const consequence =
        setting.name === 'HttpOnly'
          ? 'any script injected into the page'
          : 'it also travels over plain HTTP, where anyone on the network';
      report(
        node,
        `This session cookie has \`${setting.name}\` switched off, so ${consequence} can read it and take over the session.`,
      );
    },
  },
});

/** The text that tells what the cookie is for: the member's name, the whole statement, and those that use its variable. */
function purposeOf(node: SyntaxNode): string {
  const member = surroundingCodeOf(node);
  const outermost = (inner: SyntaxNode): SyntaxNode =>
    inner.ancestor(({ parent }) => parent?.parent === member && parent.type !== 'variable_declaration') ??
    member;
  const variable = nameOf(receiverOf(node.field('left')) ?? node.parent?.parent?.parent);
  return [nameOf(member), ...[node, ...usesOf(variable, member)].map((use) => outermost(use).text)].join(' ');
}
