"""Where the site runs: database, storage, addresses, limits and logs."""

import os
from typing import Any

import dj_database_url

from demoweb.home import home_folder, secret_key
from demoweb.settings.environment import count, number

HOME = home_folder()
REDIS_URL = os.environ.get("REDIS_URL", "")
LARGEST_UPLOAD = 200 * 2**20
LARGEST_MICRODATA = 4 * 2**30

UPLOADS_PER_HOUR = count("DEMOWEB_UPLOADS_PER_HOUR", 2000)
WORKSPACE_BYTES = int(number("DEMOWEB_WORKSPACE_GB", 50) * 2**30)
MOST_GROUPS = count("DEMOWEB_MOST_GROUPS", 250_000)
MOST_RESAMPLES = count("DEMOWEB_MOST_RESAMPLES", 50_000_000)
MOST_UNFINISHED = count("DEMOWEB_MOST_UNFINISHED", 1000)
RUN_SECONDS = number("DEMOWEB_RUN_SECONDS", 7200)
PART_SECONDS = number("DEMOWEB_PART_SECONDS", 2)
PATIENCE_SECONDS = number("DEMOWEB_PATIENCE_SECONDS", 15)

DEBUG = False
SECRET_KEY = os.environ.get("DEMOWEB_SECRET_KEY") or secret_key()
ALLOWED_HOSTS = [
    *("localhost", "127.0.0.1", "[::1]"),
    *os.environ.get("DEMOWEB_ALLOWED_HOSTS", "").replace(",", " ").split(),
]
CSRF_TRUSTED_ORIGINS = [url.rstrip("/")] if (url := os.environ.get("DEMOWEB_URL")) else []

DATABASES: dict[str, Any] = {
    "default": dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True)
    if (url := os.environ.get("DATABASE_URL"))
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "demoweb.sqlite3"}
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # The pages and the worker write at the same time: they must queue for the lock, not fail.
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

MEDIA_ROOT = HOME / "files"
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20

# Cookies ignore the port, and a laptop may run other Django sites.
SESSION_COOKIE_NAME = "demoweb_session"
CSRF_COOKIE_NAME = "demoweb_csrf"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = os.environ.get("DEMOWEB_URL", "").startswith("https")

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "style-src": ["'self'", "'unsafe-inline'"],  # Plotly lays its charts out with inline styles
        "img-src": ["'self'", "data:", "blob:"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "base-uri": ["'none'"],
    }
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
