"""The test in linear time, from each observation's distances to a few landmarks.

`features` turns those distances into a short vector f, such that |f - g|^2 / 2 is close to the distance between two
objects. The ADCV of these approximate distances follows from lagged products of the vectors, which `sums` adds up
chunk by chunk.
"""
