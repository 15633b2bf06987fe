plugins: [countdown.ts]

tests:
  - name: counts down to lift-off
    real: [countdown]
    expect:
      logs:
        - { contains: T minus, count: 3 }
        - Lift-off
