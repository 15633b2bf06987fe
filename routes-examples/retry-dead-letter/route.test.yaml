tests:
  - name: delivers at the third attempt
    stubs:
      http:
        - { status: 503, times: 2 }
        - accepted
    send: { to: file:inbox, fileName: order-1.json, json: { id: 1 } }
    expect:
      received: { http: 3, file:dead: 0 }
      logs: ['Delivered order-1.json: accepted']

  - name: gives up after three retries, and keeps the order with the reason
    stubs:
      http: { status: 503 }
    send: { to: file:inbox, fileName: order-2.json, json: { id: 2 } }
    expect:
      received:
        http: 4
        file:dead:
          - { fileName: order-2.json, json: { id: 2 } }
          - { fileName: order-2.json.reason, contains: 'statusCode: 503' }

  - name: the warehouse answers only its third call
    steps:
      - send: [POST /warehouse, POST /warehouse]
        expect: { status: 503 }
      - send: POST /warehouse
        expect: { status: 200, body: accepted }
