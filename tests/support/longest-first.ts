import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** The files that take half a minute or more. Several are short texts, which vitest would start last. */
const LONG =
  /tests\/(site-|web-worker|assignments|tutorials|released\/|grade|page-|lab-|batch-closures|kernel-runaway|docs-code|video\.|package|slips|mistakes\/every-call|physics\/(piles|real-models|one-physics))/;

/** Starts the long files first, so that no core is left idle while the last of them ends. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => Number(!LONG.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
