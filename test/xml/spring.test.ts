import { describe, expect, it } from 'vitest';
import { startRoutes, validateRoutes } from '../support/routes.js';

const SPRING = 'http://www.springframework.org/schema';
const CAMEL = 'xmlns="http://camel.apache.org/schema/spring"';
const spring = (
  beans,
  context,
  attributes = '',
) => `<beans xmlns="${SPRING}/beans" xmlns:p="${SPRING}/p"
  xmlns:util="${SPRING}/util" xmlns:context="${SPRING}/context">${beans}
  <camelContext ${CAMEL} ${attributes}>${context}</camelContext></beans>`;
const route = (steps, from = 'uri="direct:a"') => `<route><from ${from}/>${steps}</route>`;
const say = (text) => `<setBody><simple>${text}</simple></setBody>`;
const ask = async (files, options) => (await startRoutes(files, options)).ask('direct:a', 'x');

describe('Spring and Blueprint files', () => {
  it('makes embedded beans', async () => {
    const beans = `<context:property-placeholder location="classpath:shop.properties"/>
      <util:list id="days"><value>Mon</value><value>Tue</value></util:list>
      <bean id="shop" class="com.acme.Shop" init-method="open" p:size="\${size}" p:days-ref="days">
        <constructor-arg value="\${name:Corner}"/>
        <property name="rates"><map><entry key="EUR" value="1"/></map></property>
        <property name="till"><bean class="com.acme.Shop$Till"><property name="cash" value="5"/></bean></property>
        <property name="owner"><null/></property>
      </bean>`;
    const reply = await ask({
      'route.xml': spring(beans, route('<bean ref="shop"/>')),
      'shop.properties': 'size=3',
      'Shop.ts': `export class Till { cash = 0; }
        export class Shop { size = 0; days?: string[]; rates?: object; till?: Till; owner?: string = 'x'; isOpen = false;
          constructor(public name: string) {} open() { this.isOpen = true; } show() { return JSON.stringify(this); } }`,
    });
    expect(JSON.parse(reply)).toEqual({
      name: 'Corner',
      size: 3,
      days: ['Mon', 'Tue'],
      rates: { EUR: '1' },
      till: { cash: 5 },
      owner: null,
      isOpen: true,
    });
  });

  it("takes a placeholder's files, which the run's own properties beat", async () => {
    const source =
      '<propertyPlaceholder id="p" location="a.properties,file:gone.properties;optional=true"/>';
    const files = {
      'route.xml': spring('', source + route(say('{{one}} {{two}} ${camelId}')), 'id="shop"'),
      'a.properties': 'one=1\ntwo=2',
    };
    expect(await ask(files, { properties: { two: 'run' } })).toBe('1 run shop');
  });

  it("takes Blueprint's default properties", async () => {
    const xml = `<blueprint xmlns="http://www.osgi.org/xmlns/blueprint/v1.0.0" xmlns:cm="http://aries.apache.org/blueprint/xmlns/blueprint-cm/v1.1.0">
      <cm:property-placeholder persistent-id="shop"><cm:default-properties><cm:property name="who" value="Ada"/></cm:default-properties></cm:property-placeholder>
      <bean id="text" class="java.lang.String"><argument value="Hi \${who}"/></bean>
      <camelContext ${CAMEL}>${route(say('${ref:text}, {{who}}'))}</camelContext></blueprint>`;
    expect(await ask({ 'route.xml': xml })).toBe('Hi Ada, Ada');
  });

  it('names endpoints, and imports routes', async () => {
    const context = `<routeContextRef ref="more"/><endpoint id="in" uri="direct:a"/>
      <endpoint id="next" uri="direct:b"><property key="timeout" value="5"/></endpoint>
      ${route('<to uri="ref:next"/><to uri="next"/>', 'ref="in"')}`;
    const more = `<routeContext id="more" ${CAMEL}>${route(say('${body}!'), 'uri="direct:b"')}</routeContext>`;
    const files = {
      'route.xml': spring('<import resource="more.xml"/>', context),
      'more.xml': spring(more, ''),
    };
    expect(await ask(files)).toBe('x!!');
  });

  it("gives the context's error handler to its routes", async () => {
    const context = `<redeliveryPolicyProfile id="twice" maximumRedeliveries="2" redeliveryDelay="0"/>
      <errorHandler id="dead" type="DeadLetterChannel" deadLetterUri="direct:dead" redeliveryPolicyRef="twice"/>
      ${route('<bean ref="failing"/>')}
      ${route(say('dead after ${exception.message}'), 'uri="direct:dead"')}`;
    const files = {
      'route.xml': spring('', context, 'errorHandlerRef="dead"'),
      'failing.js':
        'let calls = 0; export function failing() { throw new Error(`${++calls} calls`); }',
    };
    expect(await ask(files)).toBe('dead after 3 calls');
  });

  it("makes a scheme of a component's bean, with its properties as defaults", async () => {
    const bean = `<bean id="lax" class="org.apache.camel.component.direct.DirectComponent">
      <property name="failIfNoConsumers" value="false"/><property name="block" value="false"/></bean>`;
    const steps = `<to uri="lax:nobody"/><toD uri="lax:\${body}"/>${say('went on')}`;
    expect(await ask({ 'route.xml': spring(bean, route(steps)) })).toBe('went on');
  });

  it('refuses what it would otherwise get wrong', async () => {
    const beans = `<bean id="a" class="java.lang.String" scope="prototype"/>
      <bean id="b" class="java.lang.String" p:value="#{1 + 1}"/><context:component-scan base-package="x"/>`;
    const context =
      '<propertyPlaceholder location="gone.properties"/><jmxAgent/><routeContextRef ref="r"/>';
    const found = await validateRoutes({ 'route.xml': spring(beans, context) });
    expect(found.map(({ code }) => code)).toEqual([
      'unsupported',
      'unsupported',
      'needs-java',
      'unresolved',
      'no-effect',
      'unresolved',
    ]);
  });
});
