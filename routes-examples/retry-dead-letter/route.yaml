# Posts each order in inbox/ to a warehouse. A failed call is retried, and an order
# that still fails goes to dead/ as it came in, with the reason beside it.
- route:
    id: orders
    errorHandler:
      deadLetterChannel:
        deadLetterUri: direct:dead
        useOriginalMessage: true
        # If dead/ cannot be written, the order stays in inbox/.
        deadLetterHandleNewException: false
        redeliveryPolicy:
          maximumRedeliveries: 3
          redeliveryDelay: '{{retry.delay:500}}'
          useExponentialBackOff: true
          retryAttemptedLogLevel: WARN
    from:
      uri: file:inbox
      parameters:
        move: ../done
        sortBy: file:name
        initialDelay: 0
      steps:
        - to: 'http://127.0.0.1:{{camel.server.port:8080}}/warehouse'
        - log: 'Delivered ${file:name}: ${body}'

- route:
    id: dead
    from:
      uri: direct:dead
      steps:
        - to: file:dead
        - setBody:
            simple: '${exception.message}'
        - to:
            uri: file:dead
            parameters:
              fileName: '${file:name}.reason'
        - log:
            message: 'Gave up on ${file:name}'
            loggingLevel: WARN

# A stand-in for the warehouse: it takes only the third call that it gets.
- route:
    id: warehouse
    from:
      uri: platform-http:/warehouse
      steps:
        - setVariable:
            name: route:calls
            simple: '${variable.route:calls}x'
        - choice:
            when:
              - simple: "${variable.route:calls} != 'xxx'"
                steps:
                  - setHeader: { name: CamelHttpResponseCode, constant: 503 }
            otherwise:
              steps:
                - setBody: { constant: accepted }
