- from:
    uri: platform-http:/city
    steps:
      - setVariable: { name: xml, constant: <port><city>Lisbon</city></port> }
      - setVariable: { name: json, constant: '{"port": {"city": "Lisbon"}}' }

      - setVariable:
          name: byConstant
          constant: Lisbon
      - setVariable:
          name: bySimple
          simple: ${variable.byConstant}
      - setVariable:
          name: byXpath
          xpath: { expression: /port/city, source: 'variable:xml', resultType: String }
      - setVariable:
          name: byJsonpath
          jsonpath: { expression: $.port.city, source: 'variable:json' }
      - setVariable:
          name: byGroovy
          groovy: new groovy.json.JsonSlurper().parseText(variables.json).port.city

      - setBody:
          simple: |
            constant: ${variable.byConstant}
            simple: ${variable.bySimple}
            xpath: ${variable.byXpath}
            jsonpath: ${variable.byJsonpath}
            groovy: ${variable.byGroovy}
