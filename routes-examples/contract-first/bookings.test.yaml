tests:
  - name: remembers the latest booking
    steps:
      - send: { to: POST /v1/bookings, json: { room: Oak, people: 4 } }
        expect: { status: 201 }
      - send: GET /v1/bookings/latest
        expect:
          json: { room: Oak, people: 4 }

  - name: has no booking at first
    send: GET /v1/bookings/latest
    expect: { status: 204 }
