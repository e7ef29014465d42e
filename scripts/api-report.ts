// Holds the public interface against the reports in api/. With --update, it rewrites them.
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';

const ENTRIES = { bitwalk: 'index', 'bitwalk-distributed': 'entries/distributed' };
const asError = { logLevel: ExtractorLogLevel.Error, addToApiReportFile: false };
const ignored = { logLevel: ExtractorLogLevel.None, addToApiReportFile: false };

for (const [reportFileName, entry] of Object.entries(ENTRIES)) {
  const mainEntryPointFilePath = resolve(`dist/modules/${entry}.d.ts`);
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve(),
      mainEntryPointFilePath,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: { compilerOptions: { module: 'nodenext', types: ['node'] }, files: [mainEntryPointFilePath] },
      },
      apiReport: { enabled: true, reportFileName, reportFolder: resolve('api'), reportTempFolder: resolve('temp') },
      messages: {
        compilerMessageReporting: { default: asError },
        tsdocMessageReporting: { default: asError },
        extractorMessageReporting: {
          default: asError,
          'ae-undocumented': asError,
          'ae-missing-release-tag': ignored,
          // The second entry takes and gives the classes of the first.
          ...(entry === 'index' ? {} : { 'ae-forgotten-export': ignored, 'ae-unresolved-link': ignored }),
        },
      },
    },
  });
  const { succeeded, apiReportChanged } = Extractor.invoke(config, { localBuild: process.argv.includes('--update') });
  if (succeeded) continue;
  if (apiReportChanged) console.error('If the change to the interface is meant, run: npm run api -- --update');
  process.exitCode = 1;
}
