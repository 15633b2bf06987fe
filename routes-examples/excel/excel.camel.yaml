- route:
    id: workbook-to-json
    from:
      uri: platform-http:/to-json?httpMethodRestrict=POST
      steps:
        - unmarshal:
            excel:
              useMaps: true
        - marshal:
            json: {}

- route:
    id: json-to-workbook
    from:
      uri: platform-http:/to-workbook?httpMethodRestrict=POST
      steps:
        - unmarshal:
            json: {}
        - marshal:
            excel:
              sheetNames: Stock

- onException:
    exception:
      - java.lang.IllegalArgumentException
      - java.lang.IllegalStateException
      - com.fasterxml.jackson.core.JsonProcessingException
    handled:
      constant: true
    steps:
      - setHeader: { name: CamelHttpResponseCode, constant: 400 }
      - setHeader: { name: Content-Type, constant: text/plain }
      - setBody:
          simple: ${exception.message}
