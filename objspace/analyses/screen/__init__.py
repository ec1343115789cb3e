"""Which of many series are serially dependent?"""
