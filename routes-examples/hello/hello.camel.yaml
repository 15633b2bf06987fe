- route:
    id: hello
    from:
      uri: platform-http:/hello
      parameters:
        httpMethodRestrict: GET
      steps:
        - setHeader: { name: Content-Type, constant: text/plain; charset=utf-8 }
        - choice:
            when:
              - simple: ${header.name} == null
                steps:
                  - setHeader: { name: name, constant: World }
        - log: Greeting ${header.name}
        - setBody:
            simple: Hello ${header.name}
