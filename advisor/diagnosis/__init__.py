"""Why a punch failed, and what to do about it."""
