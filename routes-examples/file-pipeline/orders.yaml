- route:
    id: orders
    from:
      uri: file:inbox
      parameters:
        includeExt: json
        move: ../archive
        moveFailed: ../rejected
        initialDelay: 0
      steps:
        - unmarshal:
            json: {}
        - filter:
            simple: ${body[quantity]} < 1
            steps:
              - throwException:
                  exceptionType: java.lang.IllegalArgumentException
                  message: ${file:name} orders nothing
        - setBody:
            simple: 'Send ${body[quantity]} x ${body[item]} to ${body[customer]}'
        - to: file:outbox?fileName=${file:name.noext}.txt
        - log: Wrote ${header.CamelFileNameProduced}
