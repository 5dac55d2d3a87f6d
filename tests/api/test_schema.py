import pytest

from tests.access.rules.api import RULES
from tests.access.test_routes import Walk, undone
from tests.api.client import check_against_schema, schema

RELEASED = (
    *("list_methods", "upload_dataset", "dataset_detail", "dataset_original"),
    *("create_run", "run_detail", "run_cancel", "run_result"),
)


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.request)
def test_every_operation_answers_as_the_schema_says(db, rule):
    walk = Walk(rule)

    for visitor in ("anonymous", "outsider", "viewer", rule.who.value[-1]):
        with undone():
            response, _ = walk.visit(visitor)
            check_against_schema(response)

    assert response.status_code == rule.status


def test_operations_keep_their_ids_and_share_none(db):
    ids = [each["operationId"] for path in schema()["paths"].values() for each in path.values()]

    assert {f"demoweb_api_routes_{name}" for name in RELEASED} < set(ids)
    assert len(set(ids)) == len(ids) == len(RULES) - 1
