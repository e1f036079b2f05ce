// Run by `npm run schema`, from the project's root.
import { writeOutputFile } from '../../files/output-file.js';
import { generatedFiles } from './generated-files.js';

for (const [path, text] of Object.entries(generatedFiles())) writeOutputFile(path, text);
