import { expect, test } from 'vitest';
import { startRoutes } from '../support/routes.js';

test('in an XML route file each entry is a <param>', async () => {
  const { ask } = await startRoutes({
    'route.xml': `<routes><route><from uri="direct:a"/>
      <readParams onInvalid="502">
        <param name="l[].n" type="integer" min="1"><map key="one" value="1"/></param>
      </readParams>
      <writeParams ifNull="omit">
        <template><![CDATA[<r><l>\${l}</l><x>\${x}</x></r>]]></template>
        <param name="l" orderBy="-n"/>
      </writeParams>
    </route></routes>`,
  });
  expect(await ask('direct:a', '{"l":[{"n":"one"},{"n":2}]}')).toBe(
    '<r><l><n>2</n></l><l><n>1</n></l></r>',
  );
});

test('a default is an attribute or an element', async () => {
  const { ask } = await startRoutes({
    'route.xml': `<routes><route><from uri="direct:a"/>
      <readParams>
        <param name="a" type="float" default="1.50"/>
        <param name="b"><default>EUR</default></param>
      </readParams>
      <writeParams><template>{"a":\${a},"b":\${b}}</template></writeParams>
    </route></routes>`,
  });
  expect(await ask('direct:a', '{}')).toBe('{"a":1.50,"b":"EUR"}');
});
