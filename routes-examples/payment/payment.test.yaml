tests:
  - name: signs the request, and passes on the bank's approval
    stubs:
      '{{bank.url}}': <Reply code="00"><Approval>A1</Approval></Reply>
    send: &payment
      to: POST /accounts/42/payments
      json:
        amount: 100
        card: { number: '4111111111111111', holder: Ada }
        items: [{ code: tea }]
    expect:
      status: 200
      jsonContains: { result: approved, approval: A1, fee: 1.5 }
      received:
        '{{bank.url}}':
          contains: <Payment reference="0000000042">
          headers:
            X-Signature: { pattern: '^[\w+/]{43}=$' }
      logs:
        - { contains: '4111111111111111', count: 0 }

  - name: charges no fee when the bank declines
    stubs:
      '{{bank.url}}': <Reply code="51"/>
    send: *payment
    expect:
      status: 402
      jsonContains: { result: declined, fee: 0 }

  - name: refuses a payment with no card
    send: { to: POST /accounts/42/payments, json: { amount: 100 } }
    expect:
      status: 400
      received: { '{{bank.url}}': 0 }

  - name: the bank refuses a wrong signature
    send:
      to: POST /bank/authorise
      headers: { X-Signature: forged, Content-Type: application/xml }
      body: <Payment reference="1"><Amount>5</Amount><Card><Number>4111111111111111</Number></Card></Payment>
    expect: { status: 401, contains: code="63" }
