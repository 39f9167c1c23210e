"""The Edit routes page: moving stops by hand, and locking buses."""
