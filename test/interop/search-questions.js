// Questions as a user would type them, each with the operations that answer it. They are
// model-labelled, and were written before the ranking that they measure.

const repo = '/repos/{owner}/{repo}';
const account = '/2010-04-01/Accounts/{AccountSid}';
const namespace = 'namespaces/{namespace}';

/** The ranking was tuned on these. */
export const tuning = {
  github: [
    ['list pull requests', `GET ${repo}/pulls`],
    ['comment on an issue', `POST ${repo}/issues/{issue_number}/comments`],
    ['delete repo', `DELETE ${repo}`],
    ['star a repository', 'PUT /user/starred/{owner}/{repo}'],
    ['get the latest release', `GET ${repo}/releases/latest`],
    ['close an issue', `PATCH ${repo}/issues/{issue_number}`],
  ],
  'stripe.com': [
    ['list customers', 'GET /v1/customers'],
    [
      'refund a charge',
      'POST /v1/refunds',
      'POST /v1/charges/{charge}/refunds',
      'POST /v1/charges/{charge}/refund',
    ],
    ['cancel subscription', 'DELETE /v1/subscriptions/{subscription_exposed_id}'],
    ['update a customer', 'POST /v1/customers/{customer}'],
    ['get invoice', 'GET /v1/invoices/{invoice}'],
  ],
  'twilio.com/api': [
    ['send a message', `POST ${account}/Messages.json`],
    ['list calls', `GET ${account}/Calls.json`],
    ['delete a recording', `DELETE ${account}/Recordings/{Sid}.json`],
  ],
  'slack.com': [
    ['send a message to a channel', 'POST /chat.postMessage'],
    ['list channels', 'GET /conversations.list'],
    ['upload file', 'POST /files.upload'],
    ['find user by email', 'GET /users.lookupByEmail'],
  ],
  'kubernetes.io': [
    ['list pods in a namespace', `GET /api/v1/${namespace}/pods`],
    ['delete a deployment', `DELETE /apis/apps/v1/${namespace}/deployments/{name}`],
    ['get pod logs', `GET /api/v1/${namespace}/pods/{name}/log`],
    ['create namespace', 'POST /api/v1/namespaces'],
  ],
  'digitalocean.com': [
    ['create droplet', 'POST /v2/droplets'],
    ['add an ssh key', 'POST /v2/account/keys'],
    ['show all domains', 'GET /v2/domains'],
    ['remove a load balancer', 'DELETE /v2/load_balancers/{lb_id}'],
  ],
  'gitea.io': [
    ['new issue', `POST ${repo}/issues`],
    ['list branches', `GET ${repo}/branches`],
    ['edit a milestone', `PATCH ${repo}/milestones/{id}`],
    ['who am i', 'GET /user'],
  ],
};

/** Only their totals were looked at. If the ranking is tuned on them, write new ones. */
export const heldOut = {
  github: [
    ['merge a pull request', `PUT ${repo}/pulls/{pull_number}/merge`],
    ['list my repositories', 'GET /user/repos'],
    ['add labels to an issue', `POST ${repo}/issues/{issue_number}/labels`],
    ['get a user', 'GET /users/{username}'],
    ['rerun a workflow', `POST ${repo}/actions/runs/{run_id}/rerun`],
  ],
  'stripe.com': [
    ['create a payment intent', 'POST /v1/payment_intents'],
    ['show my balance', 'GET /v1/balance'],
    ['delete coupon', 'DELETE /v1/coupons/{coupon}'],
    ['change a product', 'POST /v1/products/{id}'],
  ],
  'twilio.com/api': [
    ['make a call', `POST ${account}/Calls.json`],
    ['fetch a message', `GET ${account}/Messages/{Sid}.json`],
    ['buy a phone number', `POST ${account}/IncomingPhoneNumbers.json`],
  ],
  'slack.com': [
    ['add a reaction', 'POST /reactions.add'],
    ['delete a message', 'POST /chat.delete'],
    ['list users', 'GET /users.list'],
  ],
  'kubernetes.io': [
    ['list nodes', 'GET /api/v1/nodes'],
    ['get a secret', `GET /api/v1/${namespace}/secrets/{name}`],
    [
      'update configmap',
      `PUT /api/v1/${namespace}/configmaps/{name}`,
      `PATCH /api/v1/${namespace}/configmaps/{name}`,
    ],
  ],
  'digitalocean.com': [
    ['list kubernetes clusters', 'GET /v2/kubernetes/clusters'],
    ['create a dns record', 'POST /v2/domains/{domain_name}/records'],
    ['delete volume', 'DELETE /v2/volumes/{volume_id}', 'DELETE /v2/volumes'],
  ],
  'gitea.io': [
    ['fork a repo', `POST ${repo}/forks`],
    ['search repositories', 'GET /repos/search'],
    ['create organization', 'POST /orgs'],
  ],
  'docker.com/engine': [
    ['stop a container', 'POST /containers/{id}/stop'],
    ['remove image', 'DELETE /images/{name}'],
    ['show running containers', 'GET /containers/json'],
  ],
  'asana.com': [
    ['tasks in a project', 'GET /projects/{project_gid}/tasks'],
    ['rename a task', 'PUT /tasks/{task_gid}'],
    ['how do I create a project', 'POST /projects'],
  ],
};
