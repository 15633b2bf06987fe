# A stand-in for the bank. It checks the signature, and declines anything over 500.
- route:
    id: bank
    from:
      uri: platform-http:/bank/authorise?httpMethodRestrict=POST
      steps:
        - readParams:
            - { name: signature, from: header, path: X-Signature, required: true }
            - { name: reference, path: Payment.reference, required: true }
            - { name: amount, path: Payment.Amount, type: float, required: true }
            - { name: pan, path: Payment.Card.Number, required: true, log: secret }
        - deriveParams:
            - name: expected
              formula: "HMAC_SHA_256_BASE64_ENCODER(${body},'{{bank.signingKey}}')"
        - removeHeaders: { pattern: '*' }
        - choice:
            when:
              - formula: '= ${signature} != ${expected}'
                steps:
                  - setHeader: { name: CamelHttpResponseCode, constant: '401' }
                  - writeParams: { template: '<Reply code="63"/>' }
              - formula: '= ${amount} > 500'
                steps:
                  - writeParams: { template: '<Reply code="51"/>' }
            otherwise:
              steps:
                - writeParams:
                    template: '<Reply code="00"><Approval>A${reference}</Approval></Reply>'
