- route:
    id: weather
    from:
      uri: rest:get:/weather/{city}
      steps:
        - setVariable: { name: city, header: city }
        # The caller's headers are not for the API, nor the API's for the caller.
        - removeHeaders: { pattern: '*' }
        - doTry:
            steps:
              - toD:
                  uri: '{{weather.api}}/observations'
                  parameters:
                    city: ${variable.city}
                    responseTimeout: 3s
              - unmarshal: { json: {} }
              - setBody:
                  simple: '${body[city]}: ${body[now][celsius]} °C and ${body[now][sky]}'
              - removeHeaders: { pattern: '*' }
            doCatch:
              - exception: org.apache.camel.http.base.HttpOperationFailedException
                onWhen:
                  simple: ${exception.statusCode} == 404
                steps:
                  - setBody: { simple: 'No station reports from ${variable.city}' }
              - exception: java.lang.Exception
                steps:
                  - log: { message: 'The API failed: ${exception.message}', loggingLevel: WARN }
                  - setHeader: { name: CamelHttpResponseCode, constant: 502 }
                  - setBody: { constant: The weather is not available now }
        - setHeader: { name: Content-Type, constant: text/plain; charset=utf-8 }
