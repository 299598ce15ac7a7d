"""Settings come from the environment; docs/operations.md lists the variables."""

from datetime import timedelta
from pathlib import Path

import django_stubs_ext
import environ
from django.core.exceptions import ImproperlyConfigured

from portal import home

django_stubs_ext.monkeypatch()
env = environ.Env()

PACKAGE = Path(__file__).resolve().parent
TAKUSO_HOME = Path(env.str("TAKUSO_HOME", "~/.takuso")).expanduser().resolve()
TAKUSO_HOME.mkdir(mode=0o700, parents=True, exist_ok=True)
TAKUSO_TARIFF_DIR = env.str("TAKUSO_TARIFF_DIR", "")
TAKUSO_CHUNK_POINTS = env.int("TAKUSO_CHUNK_POINTS", 0)
TAKUSO_TICK_SECONDS = env.int("TAKUSO_TICK_SECONDS", 60)

DEBUG = False
TAKUSO_ENV = env.str("TAKUSO_ENV", "").strip().lower()
if TAKUSO_ENV not in ("", "development", "production"):
    raise ImproperlyConfigured(f"TAKUSO_ENV is {TAKUSO_ENV!r}. It must be production, development or unset.")
PRODUCTION = TAKUSO_ENV == "production"
ALLOWED_HOSTS = [host.strip() for host in env.list("TAKUSO_HOSTS", default=[]) if host.strip()]
if PRODUCTION:
    SECRET_KEY = env.str("TAKUSO_SECRET_KEY", "")
    if len(SECRET_KEY) < 50 or len(set(SECRET_KEY)) < 5:
        raise ImproperlyConfigured("Production needs TAKUSO_SECRET_KEY: at least 50 random characters.")
    if not ALLOWED_HOSTS or "*" in ALLOWED_HOSTS:
        raise ImproperlyConfigured("Production needs TAKUSO_HOSTS: the site's host names, separated by commas.")
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^health/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
else:
    SECRET_KEY = env.str("TAKUSO_SECRET_KEY", "") or home.secret_key(TAKUSO_HOME)
    ALLOWED_HOSTS += ["127.0.0.1", "localhost", "[::1]"]

# Where links in e-mail lead. Outside production, `serve` fills it in with its own address.
TAKUSO_URL = env.str("TAKUSO_URL", "").rstrip("/") or (f"https://{ALLOWED_HOSTS[0].lstrip('.')}" if PRODUCTION else "")
TAKUSO_PROXIES = env.int("TAKUSO_PROXIES", 1 if PRODUCTION else 0)
TAKUSO_SECOND_FACTOR = True
TAKUSO_MOST_REQUEST_BYTES = env.int("TAKUSO_MAX_REQUEST_MB", 256) * 2**20
TAKUSO_RATE_LIMITS = {  # So many requests in so many seconds.
    "sign-in": (30, 300),
    "sign-up": (10, 3600),
    "password-reset": (10, 3600),
    "invitation": (100, 3600),
    "api": (env.int("TAKUSO_API_REQUESTS_A_MINUTE", 1200), 60),
}
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 2**20

INSTALLED_APPS = [
    "portal",
    "unfold",
    "unfold.contrib.filters",
    "unfold.contrib.forms",
    "unfold.contrib.import_export",
    "unfold.contrib.simple_history",
    "portal.admin_app.LateAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "axes",
    "csp",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "import_export",
    "rest_framework",
    "simple_history",
    "contracts.core",
    "contracts.imports",
    "contracts.register",
    "contracts.applications",
    "contracts.deposits",
    "settlement.metering",
    "settlement.billing",
    "settlement.wheeling",
    "settlement.special",
    "settlement.balancing",
    "settlement.reserve",
    "settlement.levy",
    "settlement.works",
    "settlement.fees",
    "settlement.ledger",
    "settlement.ratemaking",
    "settlement.checking",
    "portal.accounts",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "portal.accounts.middleware.ContentSecurityPolicy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "portal.accounts.middleware.ignore_browser_language",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_otp.middleware.OTPMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "portal.accounts.limits.refuse_unfit_requests",
    "portal.accounts.limits.RateLimits",
    "portal.accounts.middleware.SecondFactor",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "portal.urls"
WSGI_APPLICATION = "portal.wsgi.application"
AUTH_USER_MODEL = "core.User"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
CSRF_FAILURE_VIEW = "portal.errors.stale_form"
SESSION_COOKIE_AGE = 12 * 3600
PASSWORD_RESET_TIMEOUT = 3600
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=30)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # Not the name alone, or anyone could lock anyone out.
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_CLIENT_IP_CALLABLE = "portal.accounts.limits.client_address"
AXES_LOCKOUT_CALLABLE = "portal.accounts.limits.locked_out"
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
OTP_TOTP_ISSUER = "Takuso"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        "style-src": ["'self'", "'unsafe-inline'"],
        "img-src": ["'self'", "data:"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A wheel carries the templates inside this package; a checkout keeps them beside it.
        "DIRS": [PACKAGE / "templates" if (PACKAGE / "templates").is_dir() else PACKAGE.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db_url("DATABASE_URL")}
else:
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": TAKUSO_HOME / "takuso.sqlite3"}}
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # IMMEDIATE takes the write lock at BEGIN, so a second writer waits for it and does not fail halfway.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 600,
        # Without recursive triggers, REPLACE would delete a final row unchallenged.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA cache_size=-32000; PRAGMA recursive_triggers=ON;",
    }
else:
    # Each end probes an idle connection. By default a machine that vanishes keeps its locks for over two hours.
    DATABASES["default"]["OPTIONS"] = {
        "connect_timeout": 10,
        "keepalives_idle": 30,
        "keepalives_interval": 10,
        "keepalives_count": 6,
        "options": "-c tcp_keepalives_idle=30 -c tcp_keepalives_interval=10 -c tcp_keepalives_count=6",
        **DATABASES["default"].get("OPTIONS", {}),
    }

LANGUAGE_CODE = "ja"
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGES = [("ja", "日本語"), ("en", "English")]
LOCALE_PATHS = [home.locale_folder(TAKUSO_HOME)]
FORMAT_MODULE_PATH = "portal.formats"
TIME_ZONE = "Asia/Tokyo"
USE_TZ = True

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "portal.accounts.api.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["portal.accounts.api.EditorsWrite"],
    "EXCEPTION_HANDLER": "portal.errors.api_exception",
    "DEFAULT_THROTTLE_CLASSES": ["portal.accounts.api.RateLimit"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "portal.pagination.NewestFirst",
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Takuso API",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": "/api/v1",
}

UNFOLD = {
    "SITE_TITLE": "Takuso",
    "SITE_HEADER": "Takuso",
    "SITE_URL": None,
    "SITE_ICON": f"{STATIC_URL}takuso/icon.svg",
    "SITE_FAVICONS": [{"rel": "icon", "href": f"{STATIC_URL}takuso/icon.svg"}],
    "COLORS": {  # The portal's blue.
        "primary": {
            "50": "#f1f6fc",
            "100": "#e2edf8",
            "200": "#c3daf1",
            "300": "#9cc2e8",
            "400": "#6aa3da",
            "500": "#4a8bcb",
            "600": "#1d5c96",
            "700": "#194d7e",
            "800": "#163f66",
            "900": "#12304d",
            "950": "#0b1f33",
        },
    },
    "SCRIPTS": [f"{STATIC_URL}takuso/sidebar.js"],
    "SHOW_LANGUAGES": True,
    "DASHBOARD_CALLBACK": "portal.accounts.admin.home.todays_work",
    "SIDEBAR": {"show_search": True, "navigation": "portal.accounts.admin.sidebar.navigation"},
}

DEFAULT_FROM_EMAIL = (
    env.str("TAKUSO_MAIL_FROM", "") or f"takuso@{ALLOWED_HOSTS[0].lstrip('.') if PRODUCTION else 'localhost'}"
)
EMAIL_TIMEOUT = 20
EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
EMAIL_FILE_PATH = str(TAKUSO_HOME / "mail")
if env.str("EMAIL_URL", ""):
    vars().update(env.email_url("EMAIL_URL"))

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "portal.logs.Formatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {
        "handlers": ["stderr"],
        "level": env.str("TAKUSO_LOG_LEVEL", "").upper() or ("INFO" if PRODUCTION else "WARNING"),
    },
    "loggers": {"django": {"handlers": []}},
}

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "") or "memory://localhost"
CELERY_TASK_ALWAYS_EAGER = CELERY_BROKER_URL.startswith("memory://")
CELERY_TASK_EAGER_PROPAGATES = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
# A web request that queues a task gives up soon if Redis is down. Beat later finds the work in the database.
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "max_retries": 1,
    "interval_start": 0.2,
    "socket_connect_timeout": 3,
    "socket_timeout": 3,  # Without it, sending to a Redis that has stopped answering waits for ever.
}
CELERY_TASK_PUBLISH_RETRY_POLICY = {"max_retries": 1}
# Celery ignores CONN_MAX_AGE, and would otherwise connect anew for each task. portal.celery checks the connection.
CELERY_DB_REUSE_MAX = 200
CELERY_TASK_ROUTES = {  # On Redis 0 comes first, so ticks, mail and uploads never wait behind hours of pricing.
    "settlement.billing.tasks.advance": {"priority": 3},
    "settlement.ratemaking.tasks.reprice": {"priority": 9},
}
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_TIMEZONE = TIME_ZONE
CELERY_BEAT_SCHEDULE_FILENAME = str(TAKUSO_HOME / "beat-schedule")
CELERY_BEAT_SCHEDULE = {
    "tick": {
        "task": "contracts.core.tasks.tick",
        "schedule": TAKUSO_TICK_SECONDS,
        "options": {"expires": max(300, TAKUSO_TICK_SECONDS)},  # Ticks must not pile up while the workers are down.
    },
}

CACHES: dict[str, dict[str, object]] = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    "limits": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "LOCATION": "limits"},
}
if CELERY_BROKER_URL.startswith(("redis://", "rediss://")):
    CACHES["limits"] = {
        "BACKEND": "django.core.cache.backends.redis.RedisCache",
        "LOCATION": CELERY_BROKER_URL,
        "OPTIONS": {"socket_connect_timeout": 1, "socket_timeout": 1},
    }
