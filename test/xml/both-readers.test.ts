import { describe, expect, it } from 'vitest';
import { startRoutes } from '../support/routes.js';

const GROUPED = '#class:org.apache.camel.processor.aggregate.GroupedBodyAggregationStrategy';
const FAILURE = 'java.lang.IllegalStateException';
const append = (text) => `<setBody><simple>\${body}${text}</simple></setBody>`;
const appendYaml = (text) => `{setBody: {simple: "\${body}${text}"}}`;
const [A, B, A_YAML, B_YAML] = [append('A'), append('B'), appendYaml('A'), appendYaml('B')];
const FAIL = `<throwException exceptionType="${FAILURE}" message="no"/>`;
const FAIL_YAML = `{throwException: {exceptionType: ${FAILURE}, message: "no"}}`;

/** Steps in both languages, and their reply to the body `1,2` with the header n=2. `direct:a` appends `a`. */
const STEPS = {
  'set and remove': [
    `<setHeaders><setHeader name="x"><constant>007</constant></setHeader></setHeaders>
     <setProperty name="p"><header>x</header></setProperty>
     <setVariables><setVariable name="v"><exchangeProperty>p</exchangeProperty></setVariable></setVariables>
     <removeHeaders pattern="*" excludePattern="n"/>
     <transform><simple trim="false"> \${variable.v}\${header.x}\${header.n}</simple></transform>`,
    `{setHeaders: {headers: [{name: x, constant: "007"}]}}, {setProperty: {name: p, header: x}},
     {setVariables: {variables: [{name: v, exchangeProperty: p}]}},
     {removeHeaders: {pattern: "*", excludePattern: n}},
     {transform: {simple: {expression: " \${variable.v}\${header.x}\${header.n}", trim: false}}}`,
    ' 0072',
  ],
  'choice and stop': [
    `<choice><when><simple>\${header.n} &lt; 2</simple>${A}</when>
     <when><header>n</header>${B}<stop/></when><otherwise>${A}</otherwise></choice>${A}`,
    `{choice: {when: [{simple: "\${header.n} < 2", steps: [${A_YAML}]},
     {header: n, steps: [${B_YAML}, {stop: {}}]}], otherwise: {steps: [${A_YAML}]}}}, ${A_YAML}`,
    '1,2B',
  ],
  'filter and loop': [
    `<filter><constant>false</constant>${A}</filter><loop><header>n</header>${B}</loop>`,
    `{filter: {constant: "false", steps: [${A_YAML}]}}, {loop: {header: n, steps: [${B_YAML}]}}`,
    '1,2BB',
  ],
  'split and marshal': [
    `<split aggregationStrategy="${GROUPED}"><tokenize token=","/>${A}</split><marshal><json/></marshal>`,
    `{split: {aggregationStrategy: "${GROUPED}", tokenize: {token: ","}, steps: [${A_YAML}]}},
     {marshal: {json: {}}}`,
    '["1A","2A"]',
  ],
  'multicast and pipeline': [
    `<multicast aggregationStrategy="${GROUPED}">${A}<pipeline>${A}${B}</pipeline></multicast>`,
    `{multicast: {aggregationStrategy: "${GROUPED}",
     steps: [${A_YAML}, {pipeline: {steps: [${A_YAML}, ${B_YAML}]}}]}}`,
    '[1,2A, 1,2AB]',
  ],
  'computed endpoints': [
    `<toD uri="direct:\${header.absent}a"/><recipientList><constant>direct:a</constant></recipientList>
     <routingSlip><constant>direct:a</constant></routingSlip><enrich><constant>direct:a</constant></enrich>`,
    `{toD: "direct:\${header.absent}a"}, {recipientList: {constant: "direct:a"}},
     {routingSlip: {constant: "direct:a"}}, {enrich: {constant: "direct:a"}}`,
    '1,2aaaa',
  ],
  loadBalance: [
    `<loadBalance><failoverLoadBalancer><exception>${FAILURE}</exception></failoverLoadBalancer>
     ${FAIL}${B}</loadBalance>`,
    `{loadBalance: {failoverLoadBalancer: {exception: [${FAILURE}]}, steps: [${FAIL_YAML}, ${B_YAML}]}}`,
    '1,2B',
  ],
  'throttle, delay and step': [
    `<throttle><constant>5</constant><correlationExpression><header>n</header></correlationExpression></throttle>
     <delay><constant>1</constant></delay><step id="s"><description>Two</description>${A}${B}</step>`,
    `{throttle: {constant: "5", correlationExpression: {header: n}}}, {delay: {constant: "1"}},
     {step: {id: s, description: Two, steps: [${A_YAML}, ${B_YAML}]}}`,
    '1,2AB',
  ],
  doTry: [
    `<doTry>${FAIL}<doCatch><exception>java.io.IOException</exception><exception>${FAILURE}</exception>
     <onWhen><header>n</header></onWhen>${A}</doCatch><doFinally>${B}</doFinally></doTry>`,
    `{doTry: {steps: [${FAIL_YAML}], doFinally: {steps: [${B_YAML}]},
     doCatch: [{exception: [java.io.IOException, ${FAILURE}], onWhen: {header: n}, steps: [${A_YAML}]}]}}`,
    '1,2AB',
  ],
  onException: [
    `<onException><exception>${FAILURE}</exception><redeliveryPolicy maximumRedeliveries="1" redeliveryDelay="0"/>
     <handled><constant>true</constant></handled>${append(' ${exception.message}')}</onException>${FAIL}`,
    `{onException: {exception: [${FAILURE}], redeliveryPolicy: {maximumRedeliveries: 1, redeliveryDelay: 0},
     handled: {constant: "true"}, steps: [${appendYaml(' ${exception.message}')}]}}, ${FAIL_YAML}`,
    '1,2 no',
  ],
  circuitBreaker: [
    `<circuitBreaker><resilience4jConfiguration slidingWindowSize="5"/>${FAIL}<onFallback>${A}</onFallback></circuitBreaker>`,
    `{circuitBreaker: {resilience4jConfiguration: {slidingWindowSize: 5}, steps: [${FAIL_YAML}],
     onFallback: {steps: [${A_YAML}]}}}`,
    '1,2A',
  ],
  saga: [
    `<saga><compensation uri="direct:a"/><option key="k"><header>n</header></option>${A}</saga>`,
    `{saga: {compensation: "direct:a", option: [{key: k, header: n}], steps: [${A_YAML}]}}`,
    '1,2A',
  ],
  'claimCheck and a disabled step': [
    `<claimCheck operation="Push"/>${A}<claimCheck operation="Pop"/><to uri="direct:a" disabled="true"/>`,
    `{claimCheck: {operation: Push}}, ${A_YAML}, {claimCheck: {operation: Pop}},
     {to: {uri: "direct:a", disabled: true}}`,
    '1,2',
  ],
  'a language by name': [
    '<setBody><language language="simple">${header.n}</language></setBody>',
    '{setBody: {language: {language: simple, expression: "${header.n}"}}}',
    '2',
  ],
  'bean and method': [
    `<filter><method ref="twice"/><bean ref="twice"/></filter>`,
    `{filter: {method: {ref: twice}, steps: [{bean: {ref: twice}}]}}`,
    '1,21,2',
  ],
};

const FILES = {
  xml: (steps) => `<routes><route><from uri="direct:test"/>${steps}</route>
    <route><from uri="direct:a"/>${append('a')}</route></routes>`,
  yaml: (steps) => `[{from: {uri: "direct:test", steps: [${steps}]}},
    {from: {uri: "direct:a", steps: [${appendYaml('a')}]}}]`,
};

/** The checked model without its positions. */
function modelOf({ application }) {
  const withoutPlaces = (key, value) => (key === 'at' || key === 'parts' ? undefined : value);
  const { steps, elements } = application.current.routes[0].model;
  return JSON.parse(JSON.stringify({ steps, elements }, withoutPlaces));
}

describe('the same steps in XML and YAML', () => {
  it.each(Object.entries(STEPS))('%s', async (_, [xml, yaml, expected]) => {
    const twice = { 'twice.js': 'export const twice = (text) => text + text;' };
    const fromXml = await startRoutes({ 'route.xml': FILES.xml(xml), ...twice });
    const fromYaml = await startRoutes({ 'route.yaml': FILES.yaml(yaml), ...twice });
    expect(modelOf(fromXml)).toEqual(modelOf(fromYaml));
    for (const { ask } of [fromXml, fromYaml])
      expect(await ask('direct:test', '1,2', { n: 2 })).toBe(expected);
  });
});
