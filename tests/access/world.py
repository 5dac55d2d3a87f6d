"""A team's workspace, its things, and visitors of every kind. Things are made when asked for."""

from functools import cached_property

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from demoweb.accounts.access import CHOSEN
from demoweb.accounts.models import Membership, User, Workspace
from demoweb.accounts.services import find_user, issue_token
from demoweb.datasets.services import add_dataset, save_recipe
from demoweb.microdata.services import add_microdata, start_tabulation
from demoweb.pipeline.running import Request
from demoweb.runs.attempt import Attempt
from demoweb.runs.models import RunInput
from demoweb.runs.services import start_run
from demoweb.tabulating import Recipe
from tests.microdata import PERSONS, RECIPE
from tests.site import AUSTRIA

SECRET = "embargoed"
"""In the name of every thing of the team. No one outside it may ever be shown this word."""
MEMBERS = {"author": "admin", "admin": "admin", "analyst": "analyst", "viewer": "viewer"}


class World:
    def __init__(self):
        self.team = Workspace.objects.create(name="Census team")
        self.users = {
            name: find_user(name, create=True) for name in (*MEMBERS, "outsider", "staff", "guest")
        }
        for name, role in MEMBERS.items():
            Membership.objects.create(user=self.users[name], workspace=self.team, role=role)
        self.tokens = {name: issue_token(user) for name, user in self.users.items()}
        for name, flag in (("staff", "is_staff"), ("guest", "is_guest")):
            User.objects.filter(username=name).update(**{flag: True})
            self.users[name].refresh_from_db()
        self.author = self.users["author"]
        """Who made the team's things. The author is none of the walk's visitors."""
        self.visitor = self.author
        """Whose request is being put together."""

    def client(self, name, *, api=False):
        """Even an outsider's session names the team's workspace, as a former member's would."""
        if name == "anonymous":
            return Client()
        if api:
            return Client(headers={"Authorization": f"Bearer {self.tokens[name]}"})
        client = Client()
        client.force_login(self.users[name], backend="django.contrib.auth.backends.ModelBackend")
        session = client.session
        session[CHOSEN] = str(self.team.pk)
        session.save()
        return client

    def parameter(self, name):
        """`run_id` is the id of `self.run`, and so on."""
        fixed = {"method_id": "life-table", "role": "data", "suffix": "csv", "name": "json"}
        fixed |= {"kind_id": "population", "workspace_id": self.team.pk}
        return fixed.get(name) or getattr(self, name.removesuffix("_id")).pk

    def new_dataset(self, content=AUSTRIA, name=f"{SECRET}.csv"):
        return add_dataset(name=name, content=content, workspace=self.team, by=self.author)

    def new_run(self, source=None, *, method="life-table", done=True, by=None, **request):
        """Of a dataset, or of a `RunInput` list."""
        source = source or self.dataset
        run = start_run(
            request=Request(method, **request),
            inputs=source if isinstance(source, list) else [RunInput(role="data", dataset=source)],
            title=SECRET,
            workspace=self.team,
            by=by or self.author,
        )
        if done:
            Attempt.claim(run.pk).carry_out()
            run.refresh_from_db()
        return run

    @cached_property
    def dataset(self):
        return self.new_dataset()

    @cached_property
    def run(self):
        return self.new_run()

    @cached_property
    def queued_run(self):
        return self.new_run(done=False)

    @cached_property
    def recipe(self):
        return save_recipe(dataset=self.dataset, name=SECRET, by=self.author)

    @cached_property
    def microdata(self):
        upload = SimpleUploadedFile(f"{SECRET}.csv", PERSONS)
        return add_microdata(upload=upload, workspace=self.team, by=self.author)

    @cached_property
    def tabulation(self):
        return start_tabulation(
            microdata=self.microdata,
            recipe=Recipe.parse(RECIPE),
            name=SECRET,
            language="en",
            by=self.author,
        )
