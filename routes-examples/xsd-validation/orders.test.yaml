tests:
  - name: accepts a valid order
    send:
      to: POST /orders
      body: <order id="7"><item>tea</item><quantity>2</quantity></order>
    expect: { body: Accepted order 7 }

  - name: says what is wrong with another
    send:
      to: POST /orders
      body: <order id="8"><item>tea</item><quantity>0</quantity></order>
    expect: { status: 400, contains: quantity }
