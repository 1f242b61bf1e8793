export const openApi = (paths, others) => ({ openapi: '3.1.0', info: {}, paths, ...others });
