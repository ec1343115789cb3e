"""Where and when does the dependence lie?"""
