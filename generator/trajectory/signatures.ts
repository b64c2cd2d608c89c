/** What each of a map's files has near its start, so that a later run knows which it may replace. */
export const SIGNATURES = {
  csv: 'progress,t,',
  svg: 'data-generator="legsmith"',
  png: 'tEXtSoftware\0legsmith',
};
