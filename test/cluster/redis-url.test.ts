import { describe, expect, it } from 'vitest';
import { hidePasswords, parseRedisUrl } from '../../src-main/jobs/cluster/redis-url.ts';

describe('a Redis URL', () => {
  it.each([
    ['redis://queue.invalid', 'redis://queue.invalid', { port: 6379, db: 0, tls: undefined }],
    [
      'redis://:s%2Fecret@queue.invalid:7000/2',
      'redis://queue.invalid:7000/2',
      { password: 's/ecret', port: 7000, db: 2 },
    ],
    [
      'redis://secret@queue.invalid',
      'redis://queue.invalid',
      { password: 'secret', username: undefined },
    ],
    [
      'redis://ann:se@cret@[::1]',
      'redis://ann:@[::1]',
      { host: '::1', username: 'ann', password: 'se@cret' },
    ],
    [
      'rediss://:secret@queue.invalid?ca=ca.pem',
      'rediss://queue.invalid?ca=ca.pem',
      { tls: { ca: 'ca.pem' } },
    ],
  ])('%s is shown as %s', (url, shown, fields) => {
    const address = parseRedisUrl(url);
    expect(address).toMatchObject({ shown, ...fields });
    expect(parseRedisUrl(shown)).toEqual({ ...address, password: undefined });
  });

  it.each([
    'redis://:sec/ret@queue.invalid',
    'redis://ann:12#secret@queue.invalid',
    'redis://queue.invalid?password=secret',
    'http://:secret@queue.invalid',
    'redis://:secret%@queue.invalid',
    'secret',
  ])('%s is refused without being quoted', (url) => {
    expect(() => parseRedisUrl(url)).toThrow(/^redis: (?!.*sec.?ret)/);
  });

  it('loses its password in a usage error', () => {
    expect(hidePasswords("unknown option '--redsi=redis://:secret@queue.invalid'")).toBe(
      "unknown option '--redsi=redis://queue.invalid'",
    );
  });
});
