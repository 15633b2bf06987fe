tests:
  - name: greets by name
    send: GET /hello?name=Ada
    expect:
      status: 200
      body: Hello Ada
      logs: [Greeting Ada]

  - name: greets the world without one
    send: GET /hello
    expect: { body: Hello World }
