/** A project with a resource, a bean, a Kamelet, an optional package and a secret. */
export const SHOP = {
  'shop.yaml': `
- beans:
    - {name: pricing, type: com.acme.Pricing}
- from:
    uri: platform-http:/price
    steps:
      - bean: {ref: pricing, method: total}
      - setHeader: {name: shop, constant: "{{shop.name}}"}
      - setHeader: {name: known, constant: "{{shop.apiKey}}"}
      - to: mustache:greeting.mustache
      - to: kamelet:shout-action
`,
  'greeting.mustache': '{{headers.shop}} asks {{body}}; key known: {{headers.known}}',
  'Pricing.ts': `import { withTax } from './lib/tax.js';\nexport class Pricing { total() { return withTax(100); } }`,
  'lib/tax.ts': 'export const withTax = (net: number) => net + 21;',
  'shout-action.kamelet.yaml': `
apiVersion: camel.apache.org/v1
kind: Kamelet
metadata: {name: shout-action}
spec:
  template:
    from:
      uri: kamelet:source
      steps:
        - setBody: {simple: "\${body}!"}
`,
  'application.properties': 'shop.name=Laptop\nshop.apiKey=api-secret\n',
  'application-prod.properties': 'shop.name=North\n',
  'notes.txt': 'Not a part of it.',
};
