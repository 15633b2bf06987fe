tests:
  - name: makes a workbook of JSON
    send: { to: POST /to-workbook, file: stock.json }
    expect:
      status: 200
      contains: xl/workbook.xml

  - name: refuses what is not a workbook
    send: { to: POST /to-json, body: Pencils }
    expect: { status: 400 }
