<?php
// Installs WordPress with five posts and three replies, and prints an application password for its administrator.
[, $site, $host, $permalinks] = $argv;
$_SERVER['HTTP_HOST'] = $host;
ini_set('display_errors', 'stderr');
define('WP_INSTALLING', true);
require "$site/wp-load.php";
require "$site/wp-admin/includes/upgrade.php";

add_filter('pre_http_request', fn () => new WP_Error('offline', 'Outbound HTTP is off'));
wp_install('Interop', 'admin', 'admin@example.com', false, '', wp_generate_password());
$GLOBALS['wp_rewrite']->set_permalink_structure($permalinks);
delete_option('rewrite_rules');
foreach (range(2, 5) as $number) {
    wp_insert_post(['post_title' => "Post $number", 'post_status' => 'publish', 'post_author' => 1]);
}
foreach (range(1, 3) as $number) {
    wp_insert_comment(['comment_post_ID' => 1, 'comment_content' => "Reply $number", 'user_id' => 1, 'comment_approved' => 1]);
}
echo WP_Application_Passwords::create_new_application_password(1, ['name' => 'tests'])[0];
