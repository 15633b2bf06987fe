# Run once by the build, so that the code cache holds what most starts need.
- route:
    from:
      uri: platform-http:/warm-up/{name}
      steps:
        - to: direct:work
- route:
    from:
      uri: timer:once?delay=0&repeatCount=1
      steps:
        - setBody: { constant: '{"lines": [1, 2]}' }
        - to: direct:work
- route:
    id: work
    from:
      uri: direct:work
      steps:
        - unmarshal: { json: {} }
        - setHeader: { name: count, simple: '${body[lines].size()}' }
        - choice:
            when:
              - simple: "${header.count} > 1 && ${header.name} != '{{name:none}}'"
                steps:
                  - split: { simple: '${body[lines]}', steps: [{ log: 'Line ${body}' }] }
        - marshal: { json: {} }
        - convertBodyTo: { type: String }
        - removeHeaders: { pattern: '*' }
        - filter:
            constant: false
            steps:
              - to: http://127.0.0.1/never-called
              - to: file:never-written
- route:
    autoStartup: false
    from:
      uri: file:never-read?delay=50&delete=true
      steps:
        - split:
            tokenize: "\n"
            streaming: true
            steps:
              - setVariable: { name: 'global:last', simple: '${file:name} ${body.trim()}' }
