# Takes orders over HTTP, and writes them to one file a batch for each customer.
- route:
    id: orders
    from:
      uri: platform-http:/orders?httpMethodRestrict=POST
      steps:
        - unmarshal: { json: {} }
        - validate:
            simple: '${body[id]} != null && ${body[customer]} != null'
        - idempotentConsumer:
            id: seen-orders
            simple: '${body[id]}'
            steps:
              - aggregate:
                  id: order-batches
                  correlationExpression: { simple: '${body[customer]}' }
                  aggregationStrategy: '#class:org.apache.camel.processor.aggregate.GroupedBodyAggregationStrategy'
                  completionSize: '{{batch.size}}'
                  completionTimeout: '{{batch.timeout}}'
                  steps:
                    # A batch that is repeated after a crash gets the same name, so it is written over.
                    - setHeader:
                        name: CamelFileName
                        simple: '${hash(${body[0][id]})}.json'
                    - marshal: { json: {} }
                    - to: file:{{batch.folder}}
                    - log: 'Wrote ${exchangeProperty.CamelAggregatedSize} order(s) to ${header.CamelFileName}'
        - setHeader: { name: CamelHttpResponseCode, constant: 202 }
        - setBody: { constant: accepted }
