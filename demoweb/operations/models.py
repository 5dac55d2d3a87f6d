from demoweb.accounts.quotas import FileSize, RecentUpload

__all__ = ["FileSize", "RecentUpload"]
