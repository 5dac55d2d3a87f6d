"""The pages of participants and trainers."""
