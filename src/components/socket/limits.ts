import { defineSetting } from '../../core/definitions.js';
import { byteSize } from '../../core/options.js';

export const frameSize = defineSetting({
  key: 'camelts.limits.frameSize',
  summary: 'The size of one HL7 message that mllp or an HL7 codec will receive.',
  schema: byteSize()
    .min(1)
    .default(64 * 1024 * 1024),
});
