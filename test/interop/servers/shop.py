"""Django REST in one file. With the argument `spectacular` it has drf-spectacular, and else only its links."""
import sys
import tempfile

import django
from django.conf import settings

spectacular = "spectacular" in sys.argv
folder = tempfile.TemporaryDirectory()
settings.configure(
    SECRET_KEY="for tests",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    STATIC_URL="/static/",
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": f"{folder.name}/db"}},
    INSTALLED_APPS=[
        *(f"django.contrib.{name}" for name in ["auth", "contenttypes", "sessions"]),
        "rest_framework",
        *(["drf_spectacular"] if spectacular else []),
    ],
    MIDDLEWARE=[
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.common.CommonMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
    ],
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}],
    REST_FRAMEWORK={
        "PAGE_SIZE": 2,
        **({"DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema"} if spectacular else {}),
    },
)
django.setup()

from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection, models
from django.urls import include, path
from rest_framework import pagination, permissions, routers, serializers, viewsets


class Author(models.Model):
    name = models.CharField(max_length=50)

    class Meta:
        app_label = "shop"


class Book(models.Model):
    title = models.CharField(max_length=50)
    author = models.ForeignKey(Author, models.CASCADE)

    class Meta:
        app_label = "shop"


class AuthorSerializer(serializers.HyperlinkedModelSerializer):
    class Meta:
        model = Author
        fields = ["url", "name"]


class BookSerializer(serializers.HyperlinkedModelSerializer):
    class Meta:
        model = Book
        fields = ["url", "id", "title", "author"]


class Authors(viewsets.ModelViewSet):
    queryset = Author.objects.order_by("id")
    serializer_class = AuthorSerializer


class Members(Authors):
    permission_classes = [permissions.IsAuthenticated]


class Books(viewsets.ModelViewSet):
    queryset = Book.objects.order_by("id")
    serializer_class = BookSerializer
    pagination_class = pagination.PageNumberPagination


class BooksByOffset(Books):
    pagination_class = pagination.LimitOffsetPagination


class BooksByCursor(Books):
    class pagination_class(pagination.CursorPagination):
        ordering = "id"


router = routers.DefaultRouter()
router.register("authors", Authors)
router.register("members", Members, "member")
router.register("books", Books)
router.register("by-offset", BooksByOffset, "offset")
router.register("by-cursor", BooksByCursor, "cursor")
urlpatterns = [path("api/", include(router.urls)), path("api/accounts/", include("rest_framework.urls"))]

if spectacular:
    from drf_spectacular import views

    urlpatterns += [
        path("api/schema/", views.SpectacularAPIView.as_view(), name="schema"),
        path("api/schema/swagger-ui/", views.SpectacularSwaggerView.as_view(url_name="schema")),
        path("api/schema/redoc/", views.SpectacularRedocView.as_view(url_name="schema")),
    ]

call_command("migrate", verbosity=0)
with connection.schema_editor() as editor:
    editor.create_model(Author)
    editor.create_model(Book)
User.objects.create_user("ann", password="secret")
author = Author.objects.create(name="Le Guin")
for number in range(1, 6):
    Book.objects.create(title=f"Book {number}", author=author)

from django.core.servers.basehttp import run
from django.core.wsgi import get_wsgi_application

run("127.0.0.1", int(sys.argv[1]), get_wsgi_application(), threading=True)
