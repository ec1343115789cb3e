"""The U-centred distances of a series: as a whole matrix, or as far as landmarks describe them."""
