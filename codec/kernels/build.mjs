// Compiles each folder's AssemblyScript in simd/ to WebAssembly, and wraps that in binary.ts so that no file is read.
// Usage: node codec/kernels/build.mjs FOLDER...
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

// Warning 112 is about vectors in the exports of a file, which here only the other files see.
const OPTIONS =
  '--enable simd --runtime stub --importMemory --noExportMemory -O3 --noAssert --disableWarning 112'.split(' ');

for (const folder of process.argv.slice(2)) {
  const { error } = await asc.main(['simd/index.ts', '--baseDir', folder, '--outFile', 'kernels.wasm', ...OPTIONS], {
    stderr: process.stderr,
    writeFile(_name, binary) {
      const source = `export const BINARY_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`;
      writeFileSync(join(folder, 'binary.ts'), `// Made by codec/kernels/build.mjs.\n${source}`);
    },
  });
  if (error) process.exitCode = 1;
}
