- from:
    uri: platform-http:/orders
    parameters:
      httpMethodRestrict: POST
    steps:
      - doTry:
          steps:
            - to: validator:order.xsd
            - setBody:
                simple: Accepted order ${xpath(/order/@id)}
          doCatch:
            - exception: [org.apache.camel.ValidationException]
              steps:
                - setHeader: { name: CamelHttpResponseCode, constant: 400 }
                - setBody:
                    simple: ${exception.message}
      - setHeader: { name: Content-Type, constant: text/plain; charset=utf-8 }
