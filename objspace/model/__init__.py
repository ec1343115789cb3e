"""What is fitted before a test, and how a series is rebuilt from its reordered residuals."""
