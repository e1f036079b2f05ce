/** The notices of one job: each is passed on once, as it comes, and kept for the report's `notices`. */
export class NoticeLog {
  private readonly told = new Set<string>();

  constructor(private readonly onNotice?: (message: string) => void) {}

  get lines(): string[] {
    return [...this.told];
  }

  readonly add = (message: string): void => {
    if (this.told.has(message)) return;
    this.told.add(message);
    this.onNotice?.(message);
  };
}
