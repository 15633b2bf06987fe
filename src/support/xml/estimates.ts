import { asXmlNodes, byMarks, type Estimate } from '../../core/message-memory.js';

/* The memory that the libraries' own trees take. */

/** SaxonJS and slimdom, with room for a result as large as the input. */
export const asLibraryNodes: Estimate = (text) => 1.9 * asXmlNodes(text);

const nodesOfLibxml = byMarks({ '<': 50, '=': 90 });

/** The text is copied twice on its way into libxml2, whose memory never shrinks. */
export const asLibxmlNodes: Estimate = (text) => 2 * text.length + nodesOfLibxml(text);
