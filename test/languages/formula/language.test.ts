import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { PatternDate } from '../../../src/support/params/values.js';
import { faultsOf as faultsOfSteps } from '../../params/support.js';
import { startRoutes } from '../../support/routes.js';
import { evaluate, faultsOf, formulas } from './support.js';

const GIVEN = {
  s: 'a,b (c)',
  n: '17',
  face: 'a😀b',
  day: new PatternDate(Date.UTC(2024, 1, 29), 'dd/MM/yyyy'),
  rows: [
    { id: 1, tags: ['x', 'y'] },
    { id: 2, tags: [] },
  ],
};

describe('a formula', () => {
  it.each([
    ['${n}/${none}/${rows[1].id}', '17//2'],
    ['${rows[].id}', '[1,2]'],
    ['Length (cm)', 'Length (cm)'],
    ['now or never', 'now or never'],
    ['${s}.lengthy', 'a,b (c).lengthy'],
    ['**${s}.rightString[3]', '**(c)'],
    ['${s}.rightString[3].length', '3'],
    ['length (${s})', '7'],
    ['REPLACE(${s},(c),[d])', 'a,b [d]'],
    ['REPLACE(${s}," ",)', 'a,b(c)'],
    ["REPLACE(${s},b,it's)", "a,it's (c)"],
    ['REPLACE(${s},a,now)', 'now,b (c)'],
    ['REPLACE(${s},"",x)', 'a,b (c)'],
    ['IFNULL(${none},"NOW")', 'NOW'],
    ['IFNULL(${none}, ${n} of ${n} )', '17 of 17'],
    ['IFNULL(${none},{"a":"}, \\"","n":${n}})', '{"a":"}, \\"","n":17}'],
    ['TOUPPERCASE(${none})', null],
    ['SUBSTRING(${face},2)', 'a😀'],
    ['SUBSTRING(${n},5,1)', ''],
    ['RIGHTSTRING(${n},0)', ''],
    ['PADLEFTSTRING(${face},6,xy)', 'xyxa😀b'],
    ['= 2 + 3 * -4 - -1', '-9'],
    ['= 10 - 2 - 3', '5'],
    ['= -7 % 2', '-1'],
    ['= ${n}.% 2', '1'],
    ['= ${s}.length * 1.50', '10.5'],
    ['= 1e21 * 10', '10000000000000000000000'],
    ['= 1 / 8000000', '0.000000125'],
    ['= 0 / 3', '0'],
    ['= ${n} == 17.0 && ${n} != "17.0"', 'true'],
    ["= '9' < '10' || ${s} == 1", 'false'],
    ['= ${none} != null && ${none} > 5', 'false'],
    ["= !${none} && ${day} > '2024-02-28' && ${day} == '29/02/2024'", 'true'],
    ["DATEFORMAT(${day},'on' d'th')", 'on 29th'],
    ['ADD_PERIOD(${day},1,Years)', '28/02/2025'],
    ['DIFFTIMESTAMP(ADD_PERIOD(${day},2,second) - ${day})', '2000'],
    ['DIFFERENCE_BETWEEN_DATES(ADD_DAYS_TO_DATE(${day},-3),${day})', '-3'],
    ['= DIFFTIMESTAMP(NOW,${day}) > 0', 'true'],
    ['CREATE_ARRAY(1,[a b c d],[007 "5" 1.50 ${n}])', '[{"a":"007","b":"5","c":1.50,"d":"17"}]'],
    ['CREATE_ARRAY(1,[__proto__ 2 1],[x y z])', '[{"__proto__":"x","2":"y","1":"z"}]'],
    [
      'CREATE_ARRAY_FROM_ARRAY_AND_ARRAY_CHILDREN(rows[])',
      '[{"id":1,"tags":"x"},{"id":1,"tags":"y"},{"id":2}]',
    ],
    ['CREATE_VALUE_AS_STRING_FROM_ARRAYS(rows[].tags[],,[; " "])', 'x y;'],
    ['GET_VALUE_FROM_JSON_PAYLOAD(${rows},$[0].tags[1])', 'y'],
  ])('%s gives %s', async (formula, result) => {
    expect(await evaluate(formula, GIVEN)).toBe(result);
  });

  it('keeps the time of day over a change of the clocks', async () => {
    vi.stubEnv('TZ', 'Europe/Amsterdam');
    onTestFinished(() => vi.unstubAllEnvs());
    expect(await evaluate('ADD_DAYS_TO_DATE(2026-03-28T12:00,1)')).toBe('2026-03-29T12:00');
    expect(await evaluate('ADD_PERIOD(2026-03-28T12:00,24,hour)')).toBe('2026-03-29T13:00');
  });

  it.each([
    ['= ${s} * 2', '${s} is not a number.'],
    ['= ${none} > 2', '${none} is absent.'],
    ['= 1 % (${n} - 17)', 'Division by zero'],
    ['= ${s} && true', '${s} is neither true nor false.'],
    ['RIGHTSTRING(abc,${s})', 'RIGHTSTRING: "n", from ${s}, must be a number.'],
    ['HMAC_SHA_256_BASE64_ENCODER(a,${none})', '"key", from ${none}, is absent.'],
    ['DATEFORMAT(${s},yyyy)', "declare the parameter's format"],
    ['ADD_PERIOD(${day},999999999999,day)', 'outside the years'],
    ['CONSOLIDATE(rows,id,tags)', 'not a number in element 0'],
    ['PADLEFTSTRING(a,${n}00000000,0)', 'camelts.limits.formulaTextSize'],
    ['CREATE_ARRAY(${n}00000000,[a],[b])', 'camelts.limits.formulaListSize'],
    ['REPLACE(PADLEFTSTRING(a,9999,a),a,PADLEFTSTRING(b,9999,b))', 'formulaTextSize'],
  ])('%s fails', async (formula, message) => {
    await expect(evaluate(formula, GIVEN)).rejects.toThrow(message);
  });

  it("knows the last call's status after the headers have changed", async () => {
    const { ask } = await startRoutes(`
- from:
    uri: platform-http:/bank
    steps: [{setHeader: {name: CamelHttpResponseCode, constant: '202'}}]
- from:
    uri: direct:pay
    steps:
      - to: http://127.0.0.1:{{port}}/bank
      - removeHeaders: {pattern: '*'}
      - setBody: {formula: 'got \${GLU_STATUS_CODE}'}`);
    expect(await ask('direct:pay')).toBe('got 202');
  });

  it('takes its limits from properties', async () => {
    const properties = { 'camelts.limits.formulaListSize': '2' };
    const { split } = await formulas({ split: 'SPLIT(${s},/)' }, { properties });
    expect(await split.value({ s: 'a/b' })).toHaveLength(2);
    await expect(split({ s: 'a/b/c' })).rejects.toThrow('more than 2 elements');
  });
});

describe('validate', () => {
  it.each([
    ['LENGTH(PADLEFTSTRNG(${a},8,0))', 'PADLEFTSTRNG', 'Did you mean "PADLEFTSTRING"?'],
    ['= 1 + RIGHTSTRING(${a})', 'RIGHTSTRING', 'RIGHTSTRING(s, n) takes 2 arguments, not 1.'],
    ['GET_DATA_FROM_CACHE(a,b)', 'GET_', 'takes 1 or 4 arguments, not 2'],
    ['REPLACE(${a},,,;)', 'REPLACE', 'as <,>'],
    ['LENGTH(${a}', '(${a}', 'no closing )'],
    ['LENGTH(${a}))', ')', 'closes nothing'],
    ['LENGTH(${a}) + 1', '+ 1', 'start the formula with ='],
    ['IFNULL(${a},"b)', '"b', 'never closed'],
    ['a ${b', '${b', 'no closing }'],
    ['a ${b..c}', '..c', 'not a path'],
    ['= ${a} = 1', '= 1', 'Write =='],
    ['= amount * 2', 'amount', '${amount}'],
    ['= (1 + 2', '(1', 'no closing )'],
    ['= 1 * / 2', '/ 2', 'Expected a value'],
    ["= ${a} + 'x'", "'x'", 'needs a number'],
    ['SUBSTRING(${a}, -1)', '-1', '0 or more'],
    ['ADD_PERIOD(${a},1,mnth)', 'mnth', 'Did you mean "month"?'],
    ['DATEFORMAT(${a},yyyy-MM-ddTHH)', 'yyyy', 'date pattern'],
    ['SET_DATA_TO_CACHE(1,a,soon)', 'soon', 'a time such as'],
    ['CREATE_ARRAY(1,[a b],[c])', 'CREATE', '2 keys, but 1 values'],
    ['RANDOM[9,1]', 'RANDOM', 'is more than'],
    ['GENERATE_JWS({"alg":"none"},a,b,none)', 'none)', 'must be one of HS256'],
    [`= ${'('.repeat(5000)}`, '(', 'camelts.limits.formulaNesting'],
    ['LENGTH('.repeat(5000), 'LENGTH(', 'camelts.limits.formulaNesting'],
    [`= 1${' + 1'.repeat(5000)}`, '+ 1', 'more than 1000 operators'],
  ])('places fault %#', async (formula, at, message) => {
    const [fault, ...others] = await faultsOf(formula);
    expect([fault.severity, fault.at.slice(0, at.length), others]).toEqual(['error', at, []]);
    expect(fault.message).toContain(message);
  });

  it.each([
    ['NOW(YYYY-MM-dd)', 'the year is yyyy'],
    ['DATEFORMAT(${a},DD/MM)', 'the day of the month is dd'],
    ['ENCRYPTION_AES_256_BIT_MODE_CBC_BASE64_ENCODER(${a},${key})', 'Give an IV'],
    ['${a} > 100', 'start the formula with ='],
    ['ref-RIGHTSTRING(${a},4)', 'is not called'],
    ['GET_ATTRBUTE_VALUE_FROM_ARRAY_BY_INDEX(a,b,0)', 'counts from 1'],
  ])('warns about %s', async (formula, message) => {
    expect(await faultsOf(formula)).toMatchObject([
      { severity: 'warning', message: expect.stringContaining(message) },
    ]);
  });

  it('warns about a misspelt parameter', async () => {
    const steps =
      "- readParams: [{name: amount}]\n- deriveParams: [{name: fee, formula: '= 2 * ${amuont}'}]";
    expect(await faultsOfSteps(steps)).toEqual([
      { severity: 'warning', message: expect.stringContaining('"amount"'), at: "${amuont}'}]" },
    ]);
  });

  it('has no doubt about quoted letters in a pattern', async () => {
    expect(await faultsOf("NOW(yyyy 'ADD' dd)")).toEqual([]);
  });
});
