"""Is the series serially independent?"""
