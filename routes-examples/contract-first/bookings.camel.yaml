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
