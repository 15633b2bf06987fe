tests:
  - name: every language finds the same city
    send: GET /city
    expect:
      body: |-
        constant: Lisbon
        simple: Lisbon
        xpath: Lisbon
        jsonpath: Lisbon
        groovy: Lisbon
