# No SFTP server, mailbox or broker is needed: remote endpoints are stubbed.
tests:
  - name: queues and confirms an XML invoice from SFTP
    send: { to: north-xml-over-sftp, file: samples/north.xml }
    expect:
      received:
        spring-rabbitmq:invoices:
          json: { partner: north, number: N-1001, amount: 1250.50, currency: EUR }
        smtps:
          contains: invoice N-1001 for 1250.50 EUR
          headers: { To: billing@north.example }

  - name: takes each line of a posted CSV file
    send: { to: POST /invoices, file: samples/east.csv }
    expect:
      body: Accepted 2 invoices
      received:
        spring-rabbitmq:invoices:
          - jsonContains: { number: E-77 }
          - jsonContains: { number: E-78 }

  - name: takes the row of a mailed workbook
    send: { to: south-excel-by-mail, attachments: [samples/south.xlsx] }
    expect:
      received:
        spring-rabbitmq:invoices:
          json: { partner: south, number: S-5, amount: 42.50, currency: GBP }

  - name: confirms nothing while the broker is down
    stubs:
      spring-rabbitmq: { throw: java.net.ConnectException }
    send: { to: north-xml-over-sftp, file: samples/north.xml }
    expect:
      exception: ConnectException
      received: { smtps: 0 }
