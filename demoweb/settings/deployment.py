"""Where the site runs: database, storage, addresses, limits and logs."""

from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from demoweb.home import home_folder, secret_key
from demoweb.settings.environment import choice, count, number, require_extra, required, text

HOME = home_folder()
REDIS_URL = text("REDIS_URL")
LARGEST_UPLOAD = 200 * 2**20
LARGEST_MICRODATA = 4 * 2**30

UPLOADS_PER_HOUR = count("DEMOWEB_UPLOADS_PER_HOUR", 2000)
WORKSPACE_BYTES = int(number("DEMOWEB_WORKSPACE_GB", 50) * 2**30)
MOST_GROUPS = count("DEMOWEB_MOST_GROUPS", 250_000)
MOST_RESAMPLES = count("DEMOWEB_MOST_RESAMPLES", 50_000_000)
MOST_UNFINISHED = count("DEMOWEB_MOST_UNFINISHED", 1000)
RUN_SECONDS = count("DEMOWEB_RUN_SECONDS", 7200)
PART_SECONDS = number("DEMOWEB_PART_SECONDS", 2)
PATIENCE_SECONDS = number("DEMOWEB_PATIENCE_SECONDS", 15)
PULSE_FILE = text("DEMOWEB_PULSE_FILE")
SERVER_THREADS = count("DEMOWEB_THREADS", 8)

DEBUG = False
SECRET_KEY = text("DEMOWEB_SECRET_KEY") or secret_key()
_url = urlsplit(text("DEMOWEB_URL"))
ALLOWED_HOSTS = [
    *("localhost", "127.0.0.1", "[::1]"),
    *text("DEMOWEB_ALLOWED_HOSTS").replace(",", " ").split(),
]
CSRF_TRUSTED_ORIGINS = [f"{_url.scheme}://{_url.netloc}"] if _url.netloc else []

BEHIND_TLS = _url.scheme == "https"
TRUSTED_PROXY = text("DEMOWEB_TRUSTED_PROXY", "127.0.0.1" if BEHIND_TLS else "")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = BEHIND_TLS
SECURE_SSL_REDIRECT = BEHIND_TLS
SECURE_SSL_HOST = _url.netloc or None
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if BEHIND_TLS else 0
# HSTS for subdomains, and preloading, bind an office's other sites. They are not ours to ask for.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]
# Cookies ignore the port, and a laptop may run other Django sites.
SESSION_COOKIE_NAME = "demoweb_session"
CSRF_COOKIE_NAME = "demoweb_csrf"

DATABASES: dict[str, Any] = {
    "default": dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True)
    if (url := text("DATABASE_URL"))
    else {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": HOME / "demoweb.sqlite3",
        "CONN_MAX_AGE": 60,
    }
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # The pages and the worker write at the same time: they must queue for the lock, not fail.
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
    }
else:
    # A database whose machine has gone must be noticed in seconds, not in hours.
    DATABASES["default"]["OPTIONS"] = {
        "connect_timeout": 10,
        "keepalives_idle": 10,
        "keepalives_interval": 5,
        "tcp_user_timeout": 30_000,
        **DATABASES["default"].get("OPTIONS", {}),
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

MEDIA_ROOT = HOME / "files"
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20
DISK_RESERVE = count("DEMOWEB_DISK_RESERVE_MB", 100) * 2**20
STORAGES: dict[str, Any] = {
    "default": {"BACKEND": "demoweb.operations.storage.DiskStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if bucket := text("DEMOWEB_S3_BUCKET"):
    require_extra("storages", "DEMOWEB_S3_BUCKET")
    STORAGES["default"] = {
        "BACKEND": "demoweb.operations.bucket.BucketStorage",
        # None is left to boto, which would send the files to Amazon with whatever keys it found.
        "OPTIONS": {
            "bucket_name": bucket,
            "endpoint_url": required("DEMOWEB_S3_ENDPOINT"),
            "access_key": required("DEMOWEB_S3_ACCESS_KEY"),
            "secret_key": required("DEMOWEB_S3_SECRET_KEY"),
            "region_name": text("DEMOWEB_S3_REGION", "us-east-1"),
        },
    }

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "style-src": ["'self'"],
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "base-uri": ["'none'"],
    }
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "demoweb.operations.logs.JsonFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "demoweb": {"level": choice("DEMOWEB_LOG_LEVEL", "WARNING", "INFO", "ERROR")},
        "django": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
