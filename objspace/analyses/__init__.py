"""One folder a question, with its call, result and pictures."""
