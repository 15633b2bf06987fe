// Writes the public API's declarations to dist/types. `tsc` would also write those of every step and
// component, which no user sees and which take most of its time.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const root = path.dirname(import.meta.dirname);
const { config } = ts.readConfigFile(path.join(root, 'tsconfig.types.json'), ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const host = ts.createCompilerHost(options);
host.fileExists = (file) => !file.includes('/runtime/plugins/') && ts.sys.fileExists(file);
const program = ts.createProgram(fileNames, options, host);

fs.rmSync(options.outDir, { recursive: true, force: true });
const wanted = new Set(fileNames.map((file) => path.resolve(file)));
for (const file of wanted) {
  const write = (target, text) => {
    ts.sys.writeFile(target, text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles)
      if (fileName.startsWith('.'))
        wanted.add(path.resolve(path.dirname(file), fileName.replace(/\.js$/, '.ts')));
  };
  const { diagnostics } = program.emit(program.getSourceFile(file), write);
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, host));
}
