"""Word links and phrase pairs."""
