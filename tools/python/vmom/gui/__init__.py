"""The server behind `vmom gui`. Nothing in it is meant to be imported by users."""
