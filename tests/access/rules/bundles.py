from django.core.files.uploadedfile import SimpleUploadedFile

from demoweb.bundles.attempt import ImportAttempt
from demoweb.bundles.chains import bundle_of
from demoweb.bundles.services import start_import
from methods.core.language import Language
from tests.access.rules import Rule, Who
from tests.access.world import SECRET


def file(world, name="sent"):
    return SimpleUploadedFile(f"{name}.zip", bundle_of(world.run, Language()))


def imported(world):
    if not hasattr(world, "bundle"):
        world.bundle = start_import(
            upload=file(world, SECRET), workspace=world.team, by=world.author
        )
        ImportAttempt.claim(world.bundle.pk).carry_out()
    return {"bundle_id": world.bundle.pk}


RULES = [
    Rule("GET bundles/", Who.SIGNED_IN, path=lambda w: imported(w) and {}),
    Rule("POST bundles/", Who.ANALYST, 302, data=lambda w: {"bundle": file(w)}, logs="upload"),
    Rule("GET bundles/<uuid:bundle_id>/", Who.VIEWER, path=imported),
    Rule("GET bundles/of/<uuid:run_id>/", Who.VIEWER),
    Rule("GET bundles/of/<uuid:run_id>.zip", Who.VIEWER, logs="download"),
]
