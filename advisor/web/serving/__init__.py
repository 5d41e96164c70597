"""Listening, and what stands between a request and its route."""
