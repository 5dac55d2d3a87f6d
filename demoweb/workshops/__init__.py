"""Training workshops: join codes, lessons and the trainer's board."""
