import rule from '../../../../src/rules/catalogue/aspnetcore/duplicate-route.js';
import { testRule } from '../../../support/rule-tester.js';

const controller = (first: string, second: string, route = '[Route("orders")]'): string =>
  `using Microsoft.AspNetCore.Mvc;\n${route} class C : ControllerBase { ${first} public void A() { } ${second} public void B() { } }`;

testRule(rule, {
  'parameters with other names': {
    code: controller('[HttpGet("{id}")]', '[↓HttpGet("{code}/")]'),
    message: '`B` has the same verb and route as `A`',
  },
  "the controller's own route": controller('[HttpPost]', '[↓HttpPost(Name = "b")]'),
  'a separate Route attribute': controller('[HttpGet("all")]', '[HttpGet, ↓Route("All")]'),
  'other verbs': controller('[HttpGet]', '[HttpPost]'),
  'a constraint': controller('[HttpGet("{id:int}")]', '[HttpGet("{id}")]'),
  'consumed types': controller('[HttpPost, Consumes("text/xml")]', '[HttpPost, Consumes("text/csv")]'),
  versions: controller('[HttpGet, MapToApiVersion(1)]', '[HttpGet, MapToApiVersion(2)]'),
  "the action's name in the route": controller('[HttpGet]', '[HttpGet]', '[Route("[action]")]'),
  'conventional routing': controller('[HttpGet]', '[HttpGet]', ''),
  'other groups': `void M(Group a, Group b) { a.MapGet("/", F); b.MapGet("/", F); }`,
  'other branches': `void M(App a, bool b) { if (b) a.MapGet("/", F); else a.MapGet("/", G); }`,
  'other hosts': `void M(App a) { a.MapGet("/", F).RequireHost("a"); a.MapGet("/", G); }`,
  'the action as a route parameter': `using Microsoft.AspNetCore.Mvc;
[Route("account/{action=Index}")] public class AccountController : Controller { [HttpGet] public void Index() { } [HttpGet] public void Edit() { } }`,
});
