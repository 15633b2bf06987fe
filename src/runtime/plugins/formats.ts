import type { PluginTable } from '../../core/plugins.js';
import type { ArchiveDefinitions } from '../../formats/archives/definitions.js';

const zip = async (): Promise<ArchiveDefinitions> =>
  (await import('../../formats/archives/zip.js')).zip;
const tar = async (): Promise<ArchiveDefinitions> =>
  (await import('../../formats/archives/tar.js')).tar;

export const formats: PluginTable = {
  formats: {
    csv: async () => (await import('../../formats/csv/index.js')).csv,
    jacksonXml: async () => (await import('../../formats/xml/index.js')).jacksonXml,
    xml: async () => (await import('../../formats/xml/index.js')).xml,
    yaml: async () => (await import('../../formats/yaml/index.js')).yaml,
    base64: async () => (await import('../../formats/base64.js')).base64,
    gzipDeflater: async () => (await import('../../formats/archives/deflaters.js')).gzipDeflater,
    zipDeflater: async () => (await import('../../formats/archives/deflaters.js')).zipDeflater,
    excel: async () => (await import('../../formats/excel/index.js')).excel,
    zipFile: async () => (await zip()).format,
    tarFile: async () => (await tar()).format,
  },
  components: {
    dataformat: async () => (await import('../../components/dataformat.js')).dataformat,
  },
  beanTypes: {
    'org.apache.camel.dataformat.zipfile.ZipSplitter': async () => (await zip()).splitter,
    'org.apache.camel.dataformat.tarfile.TarSplitter': async () => (await tar()).splitter,
    'org.apache.camel.processor.aggregate.zipfile.ZipAggregationStrategy': async () =>
      (await zip()).aggregation,
    'org.apache.camel.processor.aggregate.tarfile.TarAggregationStrategy': async () =>
      (await tar()).aggregation,
  },
};
