from django.dispatch import Signal

run_refused = Signal()
"""Sent with the `finding`, and the user it is `by`, when a request to run is refused."""
