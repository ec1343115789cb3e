"""One folder a question, with its call, options, result and pictures."""
