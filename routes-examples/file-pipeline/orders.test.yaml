tests:
  - name: writes a note for an order
    send: { to: file:inbox, file: samples/1001.json }
    expect:
      received:
        file:outbox:
          fileName: 1001.txt
          body: Send 12 x tea to Harbour Cafe

  - name: rejects an order for nothing
    send: { to: file:inbox, file: samples/1002.json }
    expect:
      exception: { type: IllegalArgumentException, message: 1002.json orders nothing }
      received: { file:outbox: 0 }
