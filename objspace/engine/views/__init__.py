"""Views of one distance matrix, each sensitive to its own kind of dependence.

Every view is built without regard to the time order, and gives values whose mean over random orders is about zero.
"""
