"""Links sent by mail, where the server has any."""

import logging

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.core.validators import validate_email

from demoweb.home import recall_address

logger = logging.getLogger(__name__)


def is_available() -> bool:
    return bool(settings.EMAIL_HOST)


def send_link(to: str, subject: str, text: str, path: str) -> bool:
    """Whether it was sent. The link's host is the site's own, never one that a request named."""
    if not is_available():
        return False
    try:
        validate_email(to)
        send_mail(subject, f"{text}\n\n{recall_address()}{path}\n", None, [to])
    except ValidationError:
        return False
    except (OSError, ValueError) as error:
        logger.error("Mail could not be sent (%s). Check DEMOWEB_MAIL_URL.", type(error).__name__)
        return False
    return True
