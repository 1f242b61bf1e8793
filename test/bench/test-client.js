import express from 'express';
import request from 'supertest';
import { testClient } from '../../dist/test.js';
import { interleave, report, target, timeAsyncCalls } from './measure.js';

const createApplication = () =>
  express().get('/users/:id', ({ params }, response) => response.json(params));
const suites = {
  async pathto(app) {
    const api = await testClient(app);
    for (let id = 0; id < 100; id++) await api.users(id).get({ expectedStatus: 200 }).json();
  },
  async supertest(app) {
    for (let id = 0; id < 100; id++) await request(app).get(`/users/${id}`).expect(200);
  },
};

const times = await interleave(
  suites,
  41,
  async (suite) => (await timeAsyncCalls(1)(() => suite(createApplication()))) / 1000,
);
report('Set-up and 100 requests to a new Express application', times, 'ms', 'supertest');
target('times supertest’s time:', times.pathto / times.supertest, { atMost: 1 });
