- route:
    id: north-xml-over-sftp
    from:
      uri: sftp:{{north.server}}/{{north.folder}}
      parameters:
        privateKeyFile: '{{north.keyFile}}'
        privateKeyPassphrase: '{{?north.keyPassphrase}}'
        knownHostsFile: '{{north.knownHosts}}'
        strictHostKeyChecking: 'yes'
        includeExt: xml
        move: done
        delay: '{{poll.delay}}'
      steps:
        - unmarshal: { jacksonXml: {} }
        - setBody:
            groovy: "[partner: 'north', number: body.number, amount: body.total, currency: body.currency]"
        - setVariable: { name: contact, constant: '{{north.contact}}' }
        - to: direct:accept

- route:
    id: east-csv-over-http
    from:
      uri: platform-http:/invoices?httpMethodRestrict=POST
      steps:
        - setVariable: { name: contact, constant: '{{east.contact}}' }
        - unmarshal: { csv: { useMaps: true } }
        - split:
            simple: ${body}
            steps:
              - setBody:
                  groovy: "[partner: 'east', number: body.invoice_no, amount: body.gross, currency: body.ccy]"
              - to: direct:accept
        - setBody: { simple: 'Accepted ${body.size()} invoices' }

- route:
    id: south-excel-by-mail
    from:
      uri: '{{mail.inbox}}'
      parameters:
        username: '{{mail.username}}'
        password: '{{mail.password}}'
        searchTerm.from: '{{south.contact}}'
        moveTo: Booked
        delay: '{{poll.delay}}'
      steps:
        - setVariable: { name: contact, constant: '{{south.contact}}' }
        - split:
            method: { beanType: org.apache.camel.component.mail.SplitAttachmentsExpression }
            steps:
              - filter:
                  simple: ${header.CamelSplitAttachmentId} regex '(?i).*\.xlsx?'
                  steps:
                    - unmarshal: { excel: { useMaps: true } }
                    - split:
                        simple: ${body}
                        steps:
                          - setBody:
                              groovy: "[partner: 'south', number: body.Invoice, amount: body.Amount, currency: body.Currency]"
                          - to: direct:accept

- route:
    id: accept
    from:
      uri: direct:accept
      steps:
        - validate:
            simple: ${body[number]} != null && ${body[amount]} regex '\d+(\.\d\d?)?'
        - setVariable:
            name: invoice
            groovy: 'body + [amount: new BigDecimal(body.amount.toString()).setScale(2)]'

        # Nothing of the way in travels on: neither its headers nor its attachments.
        - removeHeaders: { pattern: '*' }
        - script: { simple: '${clearAttachments}' }

        - setBody: { variable: invoice }
        - marshal: { json: {} }
        - to:
            uri: spring-rabbitmq:{{queue.name}}
            parameters:
              addresses: '{{queue.server}}'
              queues: '{{queue.name}}'
              autoDeclareProducer: true
              disableReplyTo: true

        - setBody: { variable: invoice }
        - setHeader: { name: To, variable: contact }
        - setHeader: { name: Subject, simple: 'Invoice ${body[number]} received' }
        - setHeader: { name: Content-Type, constant: text/plain }
        - to: velocity:confirmation.vm
        - to:
            uri: '{{mail.outbox}}'
            parameters:
              username: '{{mail.username}}'
              password: '{{mail.password}}'
              from: '{{mail.username}}'
              useHeaderRecipients: true
              useHeaderSubject: true
