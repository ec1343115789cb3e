"""At which lags is the series dependent?"""
