<?xml version="1.0" encoding="UTF-8"?>
<camel xmlns="http://camel.apache.org/schema/xml-io">
  <bean name="orders" type="com.acme.OrderService">
    <properties>
      <property key="taxPercent" value="{{tax.percent:20}}"/>
    </properties>
  </bean>

  <route id="price-order">
    <from uri="platform-http:/orders?httpMethodRestrict=POST"/>
    <doTry>
      <bean ref="orders" method="price"/>
      <marshal><json/></marshal>
      <doCatch>
        <exception>com.acme.EmptyOrderException</exception>
        <setHeader name="CamelHttpResponseCode"><constant>400</constant></setHeader>
        <setBody><simple>${exception.message}</simple></setBody>
      </doCatch>
    </doTry>
  </route>
</camel>
