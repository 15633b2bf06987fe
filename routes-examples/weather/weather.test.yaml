routes: [weather.camel.yaml]

tests:
  - name: puts an observation into words
    stubs:
      '{{weather.api}}/observations?city=Cape Town':
        json: { city: Cape Town, now: { celsius: 17, sky: windy } }
    send: GET /weather/Cape Town
    expect: { body: 'Cape Town: 17 °C and windy' }

  - name: says so when a city has no station
    stubs:
      http: { status: 404 }
    send: GET /weather/Atlantis
    expect: { status: 404, body: No station reports from Atlantis }

  - name: gives up on a slow API
    stubs:
      http: { delay: 10s }
    send: GET /weather/Lisbon
    expect:
      status: 502
      logs: [{ level: warn, contains: Read timed out }]
