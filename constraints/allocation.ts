export interface NotionRule {
  against: 'each-agent' | 'share';
  removes: 'largest' | 'smallest' | 'smallest-positive';
  count: number;
}
