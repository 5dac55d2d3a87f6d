"""What an administrator needs: status, backup and restore."""
