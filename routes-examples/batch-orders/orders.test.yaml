tests:
  - name: writes a batch at the third order, and counts a repeated one once
    send:
      - { to: POST /orders, json: { id: 1, customer: Ada } }
      - { to: POST /orders, json: { id: 1, customer: Ada } }
      - { to: POST /orders, json: { id: 2, customer: Ada } }
      - { to: POST /orders, json: { id: 3, customer: Ada } }
    expect:
      status: 202
      received:
        file:batches:
          jsonContains: [{ id: 1 }, { id: 2 }, { id: 3 }]

  - name: writes a smaller batch after 30 seconds
    steps:
      - send: { to: POST /orders, json: { id: 1, customer: Ada } }
        wait: 29s
        expect:
          received: { file:batches: 0 }
      - wait: 3s
        expect:
          received:
            file:batches:
              json: [{ id: 1, customer: Ada }]
