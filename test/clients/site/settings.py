"""PGHOST and the like name the database, and "generated" must be on the path."""

import os

SECRET_KEY = "for tests"
ALLOWED_HOSTS = ["testserver"]
DEFAULT_AUTO_FIELD = "django.db.models.AutoField"
STATIC_URL = "/static/"

CONTRIB = ["admin", "auth", "contenttypes", "messages", "postgres", "sessions"]
APP = os.environ["SITE_APP"]
LABEL = APP.split(".")[-1]
INSTALLED_APPS = [f"django.contrib.{app}" for app in CONTRIB] + [APP]
MIGRATION_MODULES = {LABEL: f"generated.{LABEL}"}
ROOT_URLCONF = os.environ.get("SITE_URLS")

MIDDLEWARE = [
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
]
PROCESSORS = [
    "django.template.context_processors.request",
    "django.contrib.auth.context_processors.auth",
    "django.contrib.messages.context_processors.messages",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {"context_processors": PROCESSORS},
    }
]

DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": os.environ["PGDATABASE"],
        "USER": os.environ["PGUSER"],
        "HOST": os.environ["PGHOST"],
        "OPTIONS": dict.fromkeys(os.environ.get("SITE_OPTIONS", "").split(), True),
    },
    "sqlite": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"},
}
