"""Small tools that know nothing of spaces, tests or results."""
