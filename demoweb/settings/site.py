"""What the site is made of: apps, middleware, templates, static files and languages."""

from importlib import resources

from demoweb import paths
from methods.core.language import LANGUAGES as CONVENTIONS

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "demoweb.accounts",
    "demoweb.datasets",
    "demoweb.runs",
    "demoweb.microdata",
    "demoweb.reports",
    "demoweb.bundles",
    "demoweb.reviews",
    "demoweb.operations",
    "demoweb.workshops",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "demoweb.operations.middleware.log_requests",
    "demoweb.operations.middleware.explain_trouble",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "demoweb.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [paths.TEMPLATES],
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "demoweb.filters",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

STATIC_URL = "static/"
STATICFILES_DIRS = [paths.STATIC, ("plotly", str(resources.files("plotly") / "package_data"))]
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en"
LANGUAGES = [(code, conventions.name) for code, conventions in CONVENTIONS.items()]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [paths.LOCALE]
TIME_ZONE = "UTC"
