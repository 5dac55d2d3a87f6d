"""Version 1 of the API: its routers, behind one token check."""

from django.http import HttpRequest
from ninja import NinjaAPI
from ninja.operation import Operation
from ninja.security import HttpBearer

from demoweb.accounts.models import User
from demoweb.accounts.services import user_with_token
from demoweb.api import (
    bundles,
    catalogue,
    datasets,
    groups,
    microdata,
    reports,
    reviews,
    runs,
    server,
    workspaces,
)
from demoweb.api.catalogue import list_methods
from demoweb.api.datasets import dataset_detail, dataset_original, upload_dataset
from demoweb.api.errors import word_errors
from demoweb.api.runs import create_run, run_cancel, run_detail, run_result

# With the operations that the first release had here.
__all__ = [
    "TokenAuth",
    "api",
    "create_run",
    "dataset_detail",
    "dataset_original",
    "list_methods",
    "run_cancel",
    "run_detail",
    "run_result",
    "upload_dataset",
]


class TokenAuth(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := user_with_token(token):
            request.user = user
        return user


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        """Generated clients name their functions by it, so it does not follow the modules."""
        return f"demoweb_api_routes_{operation.view_func.__name__}"


api = Api(title="Demoweb", version="1", auth=TokenAuth(), docs_url=None, urls_namespace="api")
word_errors(api)
for module in (
    *(catalogue, datasets, microdata, runs, groups),
    *(reports, bundles, reviews, workspaces, server),
):
    api.add_router("", module.router)
