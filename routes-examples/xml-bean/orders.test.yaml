tests:
  - name: prices an order, and refuses an empty one
    properties: { tax.percent: 10 }
    steps:
      - send:
          to: POST /orders
          json: { lines: [{ item: tea, quantity: 2, cents: 500 }] }
        expect:
          json: { net: 1000, tax: 100, total: 1100 }
      - send: { to: POST /orders, json: { lines: [] } }
        expect: { status: 400, body: An order needs at least one line. }
