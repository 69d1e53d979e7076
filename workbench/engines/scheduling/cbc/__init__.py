"""Mixed-integer models on CBC, through python-mip. Only a ``cbc`` worker may solve them."""
