"""Which sentences of a text translate which sentences of another."""
