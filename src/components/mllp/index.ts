import { defineComponent } from '../../core/definitions.js';
import { mllpConsumer } from './consumer.js';
import { OPTIONS } from './options.js';
import { mllpProducer } from './producer.js';

export const mllp = defineComponent({
  name: 'mllp',
  summary: 'Sends and receives HL7 messages over MLLP, with their acknowledgements.',
  example: `- from:
    uri: mllp:127.0.0.1:2575
    steps:
      - to: file:admissions?fileName=\${header.CamelMllpMessageControlId}.hl7`,
  path: 'hostname',
  remote: true,
  options: OPTIONS,
  consumer: mllpConsumer,
  producer: mllpProducer,
});
