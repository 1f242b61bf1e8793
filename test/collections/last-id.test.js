// Paging by the id of the last item.
import { test } from 'vitest';
import { query } from '../support/openapi.js';
import { play, rows, scenarios } from './scenarios.js';

scenarios({
  "OpenStack's marker is the id of the last item": {
    params: ['marker'],
    pages: { '/a': { servers: rows(1, 2) }, '/a?marker=2': { servers: rows(3) } },
    items: rows(1, 2, 3),
  },
  "Stripe's has_more prefers the last id to an offset": {
    params: ['offset', 'starting_after'],
    pages: {
      '/a': { data: rows(5, 6), has_more: true },
      '/a?starting_after=6': { data: rows(7, 8), has_more: false },
    },
    items: rows(5, 6, 7, 8),
  },
  'without has_more, an offset is preferred to the last id': {
    params: ['after', 'offset'],
    pages: { '/a': rows(5, 6), '/a?offset=2': rows(7) },
    items: rows(5, 6, 7),
  },
  'items without ids leave the way to an offset': {
    params: ['starting_after', 'offset'],
    pages: {
      '/a': { data: ['x', 'y'], has_more: true },
      '/a?offset=2': { data: ['z'], has_more: false },
    },
    items: ['x', 'y', 'z'],
  },
  'a later item without an id cannot lead on': {
    params: ['after'],
    pages: {
      '/a': { data: rows(1), has_more: true },
      '/a?after=1': { data: [{}], has_more: true },
    },
    error: 'has more',
  },
  "MongoDB's { $oid } is no id to send": {
    params: ['after'],
    options: { json: { after: null } },
    pages: { 'POST /a {"after":null}': { data: [{ _id: { $oid: 'x' } }], has_more: true } },
    error: 'has more',
  },
  'an ending_before that was not sent does not turn the way round': {
    params: ['ending_before', 'starting_after'],
    pages: {
      '/a': { data: rows(1, 2), has_more: true },
      '/a?starting_after=2': { data: rows(3), has_more: false },
    },
    items: rows(1, 2, 3),
  },
  'ending_before goes backwards, though the page has a cursor forwards': {
    params: ['cursor', 'ending_before'],
    query: { ending_before: 5 },
    pages: {
      '/a?ending_before=5': { data: rows(3, 4), has_more: true, next_cursor: 'c' },
      '/a?ending_before=3': { data: rows(1, 2), has_more: false },
    },
    items: rows(3, 4, 1, 2),
  },
  'a plain before that was sent only bounds the list': {
    params: ['after', 'before'],
    query: { before: 9 },
    pages: { '/a?before=9': rows(1, 2), '/a?before=9&after=2': rows(3) },
    items: rows(1, 2, 3),
  },
  'an end_date that was sent does not turn the way round': {
    params: ['after', 'end_date'],
    query: { end_date: 'today' },
    pages: { '/a?end_date=today': rows(1, 2), '/a?end_date=today&after=2': rows(3) },
    items: rows(1, 2, 3),
  },
  "Mastodon's since_id leads back to the start, so max_id goes on": {
    params: ['q', 'since_id', 'max_id'],
    pages: {
      '/a': rows(9, 8),
      '/a?since_id=8': rows(9),
      '/a?max_id=8': rows(7, 6),
      '/a?max_id=6': rows(5),
    },
    items: rows(9, 8, 7, 6, 5),
  },
  'once after has led on, before is not tried': {
    params: ['after', 'before'],
    pages: { '/a': rows(1, 2), '/a?after=2': rows(3, 4), '/a?after=4': rows(3, 4) },
    items: rows(1, 2, 3, 4),
  },
  'a before that takes a time is not the other way': {
    params: ['after', query('before', { format: 'date-time' })],
    pages: { '/a': rows(1, 2), '/a?after=2': rows(1, 2) },
    items: rows(1, 2),
  },
  'with has_more, a page that repeats is an error, and before is not tried': {
    params: ['after', 'before'],
    pages: {
      '/a': { data: rows(1, 2), has_more: true },
      '/a?after=2': { data: rows(1, 2), has_more: true },
    },
    error: 'gave the same page again',
  },
  'an after that holds a date is a filter': {
    query: { after: '2024-01-31' },
    pages: { '/a?after=2024-01-31': rows(1, 2) },
    items: rows(1, 2),
  },
  'an after that is declared as a time is a filter, whatever it holds': {
    params: [query('after', { format: 'date' })],
    query: { after: 'today' },
    pages: { '/a?after=today': rows(1, 2) },
    items: rows(1, 2),
  },
  'an id with a date inside is no date': {
    query: { after: 'log-2024-01-31' },
    pages: { '/a?after=log-2024-01-31': rows(1, 2), '/a?after=2': rows(3) },
    items: rows(1, 2, 3),
  },
});

test.each(['id', '_id', 'Id', 'ID', 'uuid', 'gid', 'sid'])('%s is the id of an item', (name) => {
  const items = [{ [name]: 'x' }];
  return play({ params: ['after'], pages: { '/a': items, '/a?after=x': [] }, items });
});

test.each([
  ['after', 'The page after this time'],
  ['after', 'For pagination, in order of time'],
  ['after', 'A cursor, in order of time'],
  ['after', 'An ID, in order of time'],
  ['after', 'Skips to this one, in order of time'],
  ['since_id', 'In order of time'],
])('%s takes an id, though it is described as "%s"', (name, description) =>
  play({
    params: [query(name, {}, { description })],
    pages: { '/a': rows(1), [`/a?${name}=1`]: [] },
    items: rows(1),
  }),
);
