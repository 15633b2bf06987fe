# Each operation of the contract goes to direct:<operationId>, once the request fits the contract.
# camelts run routes-examples/contract-first
# curl localhost:8080/v1/bookings -H 'Content-Type: application/json' -d '{"room": "Oak", "people": 4}'
- restConfiguration:
    bindingMode: json
    apiContextPath: /openapi

- rest:
    openApi:
      specification: bookings-api.json

- route:
    id: book-room
    from:
      uri: direct:bookRoom
      steps:
        - setVariable: { name: 'global:latest', simple: '${body}' }
        - setHeader: { name: CamelHttpResponseCode, constant: 201 }

- route:
    id: latest-booking
    from:
      uri: direct:latestBooking
      steps:
        - setBody: { variable: 'global:latest' }
