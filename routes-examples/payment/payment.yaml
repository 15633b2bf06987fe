- route:
    id: pay
    from:
      uri: platform-http:/accounts/{account}/payments?httpMethodRestrict=POST
      steps:
        - readParams:
            - { name: account, from: path, regex: '\d{1,10}', log: visible }
            - {
                name: amount,
                type: float,
                required: true,
                min: 0.01,
                regex: '\d+(\.\d{1,2})?',
                log: visible,
              }
            - { name: currency, default: EUR, regex: 'EUR|USD|ZAR', log: visible }
            - { name: pan, path: card.number, required: true, regex: '\d{12,19}', log: secret }
            - { name: holder, path: card.holder, required: true, maxLength: 40 }
            - { name: 'lines[].sku', path: 'items[].code', required: true }
        - deriveParams:
            - { name: fee, formula: '= ${amount} * 0.015', log: visible }
            - { name: reference, formula: 'PADLEFTSTRING(${account},10,0)', log: visible }
        - log: 'Paying ${variable.amount} ${variable.currency} with ${variable.pan}'

        # The bank takes XML, with a signature of the whole body in a header.
        - removeHeaders: { pattern: '*' }
        - writeParams:
            template: >-
              <Payment reference="${reference}">
              <Amount currency="${currency}">${amount}</Amount>
              <Card><Number>${pan}</Number><Holder>${holder}</Holder></Card>
              </Payment>
        - deriveParams:
            - name: signature
              formula: "HMAC_SHA_256_BASE64_ENCODER(${body},'{{bank.signingKey}}')"
        - writeParams:
            - { name: signature, to: header, path: X-Signature }
        - to: '{{bank.url}}'

        - readParams:
            onInvalid: 502
            params:
              - name: result
                path: Reply.code
                required: true
                map: { '00': approved, '51': declined }
                regex: approved|declined
                log: visible
              - { name: approval, path: Reply.Approval }
        - removeHeaders: { pattern: '*' }

        # A handler on the response: a declined payment costs nothing.
        - choice:
            when:
              - formula: "= ${result} == 'declined'"
                steps:
                  - deriveParams:
                      - { name: fee, formula: '= 0', log: visible }
                  - setHeader: { name: CamelHttpResponseCode, constant: '402' }
        - log: 'The bank has ${variable.result} ${variable.reference}'
        - writeParams:
            ifNull: omit
            template: '{"result": "${result}", "approval": "${approval}", "amount": ${amount}, "fee": ${fee}, "lines": ${lines}}'
