"""django-oauth-toolkit, with one user and one client for each flow. Usage: provider.py PORT"""
import sys
import tempfile

import django
from django.conf import settings

database = tempfile.NamedTemporaryFile(suffix=".sqlite3")
settings.configure(
    SECRET_KEY="test",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    USE_TZ=True,
    INSTALLED_APPS=["django.contrib.auth", "django.contrib.contenttypes", "oauth2_provider"],
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": database.name}},
    PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"],
)
django.setup()

from django.contrib.auth.models import User
from django.core.management import call_command
from django.http import JsonResponse
from django.urls import include, path
from django.views.decorators.csrf import csrf_exempt
from oauth2_provider.models import AccessToken, Application
from oauth2_provider.oauth2_backends import get_oauthlib_core


def me(request):
    is_valid, found = get_oauthlib_core().verify_request(request, scopes=[])
    name = is_valid and (found.user.username if found.user else found.client.client_id)
    return JsonResponse({"name": name}, status=200 if is_valid else 401)


@csrf_exempt
def expire(request):
    """Ends every access token, and the password with them, so that only a refresh can work."""
    AccessToken.objects.update(expires="2000-01-01T00:00:00Z")
    User.objects.update(password="")
    return JsonResponse({})


urlpatterns = [path("o/", include("oauth2_provider.urls")), path("me", me), path("expire", expire)]

call_command("migrate", verbosity=0)
User.objects.create_user("ann", password="open sesame")
for client_id, client_type, grant in [
    ("confidential", "confidential", "password"),
    ("public", "public", "password"),
    ("service", "confidential", "client-credentials"),
]:
    Application.objects.create(
        client_id=client_id, client_secret="s+ c:t", client_type=client_type, authorization_grant_type=grant
    )
call_command("runserver", f"127.0.0.1:{sys.argv[1]}", "--noreload")
