"""Riveted joints, shafts and combined stress. Pure functions in mm, N and MPa."""
