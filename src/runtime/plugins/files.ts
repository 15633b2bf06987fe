import type { PluginTable } from '../../core/plugins.js';

export const files: PluginTable = {
  components: {
    file: async () => (await import('../../components/file/index.js')).file,
    timer: async () => (await import('../../components/timer.js')).timer,
    scheduler: async () => (await import('../../components/scheduler.js')).scheduler,
    cron: async () => (await import('../../components/cron.js')).cron,
    quartz: async () => (await import('../../components/quartz/index.js')).quartz,
    once: async () => (await import('../../components/once.js')).once,
    stream: async () => (await import('../../components/stream/index.js')).stream,
    exec: async () => (await import('../../components/exec/index.js')).exec,
    'file-watch': async () => (await import('../../components/file-watch.js')).fileWatch,
    sftp: async () => (await import('../../components/remote-file/sftp.js')).sftp,
    ftp: async () => (await import('../../components/remote-file/ftp.js')).ftp,
    ftps: async () => (await import('../../components/remote-file/ftps.js')).ftps,
  },
};
