"""The pages of accounts and workspaces."""

from demoweb.accounts.views.signing_in import by_link as sign_in_by_link

__all__ = ["sign_in_by_link"]  # its name in the first release
