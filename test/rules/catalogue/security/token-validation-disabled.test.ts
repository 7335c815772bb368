import rule from '../../../../src/rules/catalogue/security/token-validation-disabled.js';
import { TEST_PROJECT, testRule } from '../../../support/rule-tester.js';

testRule(rule, {
  "a member of a package's options": {
    code: `void M(JwtBearerOptions o) { ↓o.TokenValidationParameters.ValidateAudience = false; }`,
    message: 'another service',
  },
  'a target-typed new': `void M(JwtBearerOptions o) { o.TokenValidationParameters = new() { ↓ValidateIssuer = false }; }`,
  'a validator that accepts everything': `object M() => new TokenValidationParameters { ↓LifetimeValidator = (a, b, c, d) => true };`,
  'a real validator': `object M() => new TokenValidationParameters { ValidateIssuer = false, IssuerValidator = CheckTenant };`,
  'another type': `object M() => new LicenceOptions { ValidateLifetime = false };`,
  'a test': {
    code: `object M() => new TokenValidationParameters { ValidateLifetime = false };`,
    files: TEST_PROJECT,
  },
  'a token type in place of an audience': `object M() => new TokenValidationParameters { ValidateAudience = false, ValidTypes = ["at+jwt"] };`,
  'a service that signs its own tokens': `object M(byte[] key) => new TokenValidationParameters { IssuerSigningKey = new SymmetricSecurityKey(key), ValidateIssuer = false };`,
});
