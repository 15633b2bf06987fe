# Plays the weather API, so that the example runs offline.
- route:
    id: stand-in
    from:
      uri: platform-http:/stand-in/observations
      steps:
        - setHeader: { name: Content-Type, constant: application/json }
        - choice:
            when:
              - simple: ${header.city} =~ 'Lisbon'
                steps:
                  - setBody:
                      constant: '{"city": "Lisbon", "now": {"celsius": 21.5, "sky": "clear"}}'
              - simple: ${header.city} =~ 'Cape Town'
                steps:
                  - setBody:
                      constant: '{"city": "Cape Town", "now": {"celsius": 17, "sky": "windy"}}'
            otherwise:
              steps:
                - setHeader: { name: CamelHttpResponseCode, constant: 404 }
