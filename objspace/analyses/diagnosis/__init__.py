"""What is the simplest description of the series that the data do not reject?"""
