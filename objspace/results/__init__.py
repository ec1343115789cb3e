"""What all results share: the base record, the summary, and the stored form."""
