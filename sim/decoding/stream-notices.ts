import { countOf } from '../terminal/notice.js';

const MOST_OF_A_KIND = 10;

/** Names the file in each notice about a stream, and keeps a long capture from giving thousands that are alike. */
export class StreamNotices {
  /** By a notice's words without their numbers. */
  private readonly kinds = new Map<string, { count: number; last: string }>();

  constructor(
    private readonly fileName: string,
    private readonly onNotice?: (message: string) => void,
  ) {}

  readonly add = (message: string, kind = message.replace(/\d+|s\b/g, '')): void => {
    const count = (this.kinds.get(kind)?.count ?? 0) + 1;
    this.kinds.set(kind, { count, last: message });
    if (count <= MOST_OF_A_KIND) this.onNotice?.(`${this.fileName}: ${message}`);
  };

  finish(): void {
    for (const { count, last } of this.kinds.values()) {
      if (count <= MOST_OF_A_KIND) continue;
      this.onNotice?.(
        `${this.fileName}: ${countOf(count - MOST_OF_A_KIND, 'more notice')} of one kind, the last being: ${last}`,
      );
    }
  }
}
