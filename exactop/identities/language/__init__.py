"""What the names and functions of an identity mean, for one functional."""
