- from:
    uri: countdown:3?period=200ms
    steps:
      - choice:
          when:
            - simple: '${body} > 0'
              steps:
                - log: 'T minus ${body}'
          otherwise:
            steps:
              - log: Lift-off
