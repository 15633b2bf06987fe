<?xml version="1.0" encoding="UTF-8"?>
<invoice>
  <number>N-1001</number>
  <total>1250.5</total>
  <currency>EUR</currency>
</invoice>
