"""Weblate's example settings, less everything that needs a server or a network. `run` sets the two variables."""

import os

from weblate.settings_example import *  # noqa: F403

SITE_DOMAIN = OTP_WEBAUTHN_RP_ID = "localhost"
SITE_URL = f"http://{SITE_DOMAIN}"
OTP_WEBAUTHN_ALLOWED_ORIGINS = [f"https://{SITE_DOMAIN}"]
SECRET_KEY = "a throw-away installation that nothing can connect to"
DEBUG = False

DATA_DIR = f"{os.environ['WEBLATE_RUN']}/data"
CACHE_DIR = f"{DATA_DIR}/cache"
MEDIA_ROOT = f"{DATA_DIR}/media"
STATIC_ROOT = f"{CACHE_DIR}/static"
DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.postgresql",
        "HOST": os.environ["WEBLATE_SOCKET"],
        "NAME": "postgres",
        "USER": "postgres",
    }
}
CACHES = {
    name: {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "LOCATION": name}
    for name in ("default", "avatar")
}
SESSION_ENGINE = "django.contrib.sessions.backends.db"
EMAIL_BACKEND = "django.core.mail.backends.dummy.EmailBackend"
LOGGING = {
    "version": 1,
    "handlers": {"file": {"class": "logging.FileHandler", "filename": f"{os.environ['WEBLATE_RUN']}/weblate.log"}},
    "root": {"handlers": ["file"], "level": "INFO"},
}

CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
CELERY_BROKER_URL = "memory://"
CELERY_RESULT_BACKEND = None

VCS_FILE_PROTOCOL = True
WEBLATE_MACHINERY = ()
ENABLE_AVATARS = False
WEBSITE_REQUIRED = False
COMPRESS_ENABLED = False
