import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { answers, freePort, start } from './processes.js';

const run = promisify(execFile);

/** A private MariaDB on a Unix socket, and a copy of Debian's WordPress under `php -S`. */
export async function startWordPress(permalinks) {
  const folder = mkdtempSync(join(tmpdir(), 'pathto-wp-'));
  const [site, socket] = [join(folder, 'site'), join(folder, 'db.sock')];
  const stops = [() => rmSync(folder, { recursive: true })];
  const stop = async () => {
    for (const step of stops.toReversed()) await step();
  };

  try {
    const database = [
      '--no-defaults',
      `--datadir=${join(folder, 'db')}`,
      `--user=${userInfo().username}`,
    ];
    await run('mariadb-install-db', [...database, '--auth-root-authentication-method=normal']);
    const create = () =>
      run('mariadb', ['--no-defaults', '-S', socket, '-u', 'root', '-e', 'CREATE DATABASE wp']);
    stops.push(
      await start(
        '/usr/sbin/mariadbd',
        [...database, `--socket=${socket}`, '--skip-networking'],
        create,
      ),
    );

    const host = `127.0.0.1:${await freePort()}`;
    // Debian links libraries into the tree, and some links lead to packages that are optional.
    await run('cp', ['-rL', '/usr/share/wordpress', site]).catch(() => {});
    writeFileSync(join(site, 'wp-config.php'), configuration(socket, host));
    const { stdout: password } = await run('php', [
      'test/interop/servers/install.php',
      site,
      host,
      permalinks,
    ]);
    stops.push(await start('php', ['-S', host, '-t', site], answers(`http://${host}/`)));
    return { origin: `http://${host}`, authorization: `Basic ${btoa(`admin:${password}`)}`, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

const configuration = (socket, host) => `<?php
define('DB_NAME', 'wp');
define('DB_USER', 'root');
define('DB_PASSWORD', '');
define('DB_HOST', 'localhost:${socket}');
define('DB_CHARSET', 'utf8mb4');
define('WP_HOME', 'http://${host}');
define('WP_SITEURL', 'http://${host}');
define('WP_ENVIRONMENT_TYPE', 'local'); // allows application passwords without TLS
define('DISABLE_WP_CRON', true);
define('WP_HTTP_BLOCK_EXTERNAL', true);
define('AUTOMATIC_UPDATER_DISABLED', true);
function wp_mail() { return true; }
$table_prefix = 'wp_';
require_once ABSPATH . 'wp-settings.php';
`;
