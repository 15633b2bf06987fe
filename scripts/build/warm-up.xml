<?xml version="1.0" encoding="UTF-8"?>
<!-- Run with warm-up.yaml, so that the code cache also holds the XML reader and the REST DSL. -->
<camel xmlns="http://camel.apache.org/schema/xml-io">
  <rest path="/warm-up-rest">
    <get path="/{name}">
      <param name="detail" type="query" required="false"/>
      <to uri="direct:xml"/>
    </get>
  </rest>
  <route id="xml">
    <from uri="direct:xml"/>
    <choice>
      <when>
        <simple>${header.name} != '&amp;'</simple>
        <setBody><constant><![CDATA[<ok/>]]></constant></setBody>
      </when>
    </choice>
  </route>
</camel>
