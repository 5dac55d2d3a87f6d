"""Backups: every table and every stored file in one zip, for any database and any storage."""
