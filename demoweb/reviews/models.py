from django.db import models

from demoweb.accounts.models import User
from demoweb.runs.models import Run


class Submission(models.Model):
    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.run)


class Approval(models.Model):
    """Final. It protects its run, which protects its inputs, and so on down the chain."""

    run = models.OneToOneField(Run, models.PROTECT, primary_key=True, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.run)


class Comment(models.Model):
    run = models.ForeignKey(Run, models.CASCADE, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    text = models.TextField()

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return self.text
