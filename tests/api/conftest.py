import pytest

from demoweb.accounts.services import issue_token
from tests.api.client import Api


@pytest.fixture
def api(user):
    return Api(headers={"Authorization": f"Bearer {issue_token(user)}"}, enforce_csrf_checks=True)
