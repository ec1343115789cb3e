"""The simulation studies behind the figures in docs/. Run each from the root: python -m studies.NAME"""
