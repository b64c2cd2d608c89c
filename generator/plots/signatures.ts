/** What a picture's file has near its start, so that a later run knows which it may replace. */
export const SIGNATURES = { svg: 'data-generator="legsmith"', png: 'tEXtSoftware\0legsmith' };
